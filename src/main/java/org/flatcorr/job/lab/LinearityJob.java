package org.flatcorr.job.lab;

import java.util.List;
import org.flatcorr.analysis.linearity.LinearityOptions;
import org.flatcorr.analysis.linearity.LinearityRun;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** Measures a linearity correction and a saturation level for each pixel. */
public final class LinearityJob extends StudyJob {
    public LinearityJob() {
        super(Study.LINEARITY);
    }

    @Override
    public String summary() {
        return "Measures each pixel's bias, linearity correction and saturation level from flats at any lamp levels.";
    }

    @Override
    public List<Option<?>> inputs() {
        return List.of(ReadOptions.FLATS, ReadOptions.DARKS);
    }

    @Override
    public List<Option<?>> choices() {
        return LinearityOptions.ALL;
    }

    @Override
    protected Result measure(OptionValues values, Host host) {
        try (Exposures exposures = RampFiles.openExposures(values, host.opener(), host)) {
            return LinearityRun.run(exposures, values, host, host::warn);
        }
    }
}
