package org.flatcorr.job.lab;

import java.nio.file.Path;
import java.util.List;
import org.flatcorr.analysis.diffusion.Diffusion;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** Quantum yield and charge diffusion, from flats in visible light and the detector's infrared result. */
public final class DiffusionJob extends StudyJob {
    public static final Option<Path> INFRARED = Option.of(
            "infrared",
            Syntax.folder("RESULT"),
            "The result of characterize for this detector's infrared flats. Its gain, IPC and response are held.");

    public DiffusionJob() {
        super(Study.DIFFUSION);
    }

    @Override
    public String summary() {
        return "Measures quantum yield and charge diffusion from flats in visible light and an infrared result.";
    }

    @Override
    public List<Option<?>> inputs() {
        return List.of(INFRARED, ReadOptions.FLATS, ReadOptions.DARKS);
    }

    @Override
    public List<Option<?>> choices() {
        return Diffusion.OPTIONS;
    }

    @Override
    protected Result measure(OptionValues values, Host host) {
        Path infrared = values.get(INFRARED);
        Result held = InputResult.read(infrared, "the infrared result", values);
        Diffusion diffusion = new Diffusion(held, infrared.toString());
        try (Exposures exposures = RampFiles.openExposures(withLayoutOf(held, values), host.opener(), host)) {
            Result result = diffusion.measure(exposures, values, host, host::warn);
            return result.withProvenance(result.provenance().with(new Setting(INFRARED.key(), infrared.toString())));
        }
    }

    /** What the user had to say of the array for the infrared flats holds for the visible ones, unless it is said anew. */
    private static OptionValues withLayoutOf(Result infrared, OptionValues values) {
        OptionValues reading = values;
        for (Option<?> option : List.of(ReadOptions.BORDER, ReadOptions.CHANNELS, ReadOptions.FAST_AXIS)) {
            if (!values.has(option)) {
                reading = reading.withText(
                        option,
                        infrared.provenance().setting(option.key()).stream().toList());
            }
        }
        return reading;
    }
}
