package org.flatcorr.job.lab;

import java.util.List;
import java.util.Optional;
import org.flatcorr.analysis.noise.NoiseAnalysis;
import org.flatcorr.analysis.noise.NoiseOptions;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** From darks to each pixel's and each channel's noise. */
public final class NoiseJob extends StudyJob {
    public NoiseJob() {
        super(Study.NOISE);
    }

    @Override
    public String summary() {
        return "Measures bias, noise, dark current and 1/f noise from darks, for each pixel and channel.";
    }

    @Override
    public List<Option<?>> inputs() {
        return List.of(ReadOptions.DARKS, NoiseOptions.FLATS_RESULT);
    }

    @Override
    public List<Option<?>> choices() {
        return NoiseOptions.CHOICES;
    }

    @Override
    protected Result measure(OptionValues values, Host host) {
        values.get(ReadOptions.DARKS);
        Optional<Result> flats =
                values.find(NoiseOptions.FLATS_RESULT).map(path -> InputResult.read(path, "the flats' result", values));
        // The reader wants flats. It opens darks in their place just as well, with their checks and their mask.
        OptionValues asFlats =
                values.withAll(ReadOptions.FLATS, values.all(ReadOptions.DARKS)).withAll(ReadOptions.DARKS, List.of());
        try (Exposures opened = RampFiles.openExposures(asFlats, host.opener(), host)) {
            return NoiseAnalysis.run(
                    new NoiseAnalysis.DarkInput(
                            opened.flats(), opened.mask(), opened.warnings(), values.find(ReadOptions.POLARITY), flats),
                    values,
                    host,
                    host::warn);
        }
    }
}
