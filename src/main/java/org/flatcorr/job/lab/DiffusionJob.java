package org.flatcorr.job.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.analysis.diffusion.Diffusion;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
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
        Diffusion diffusion = new Diffusion(ResultFolder.read(infrared, Study.CHARACTERIZE), infrared.toString());
        values.find(OutputOptions.OUT).ifPresent(out -> requireApart(infrared, out));
        try (Exposures exposures = RampFiles.openExposures(values, host.opener(), host)) {
            Result result = diffusion.measure(exposures, values, host, host::warn);
            return result.withProvenance(result.provenance().with(new Setting(INFRARED.key(), infrared.toString())));
        }
    }

    /** The infrared result may be given by its folder or by its summary. */
    private static void requireApart(Path infrared, Path out) {
        try {
            Path folder = Files.isDirectory(infrared)
                    ? infrared
                    : infrared.toAbsolutePath().getParent();
            if (Files.exists(out) && Files.isSameFile(folder, out)) {
                throw new OptionException(
                        OutputOptions.OUT,
                        "Option out is " + out + ", which would replace the infrared result. Give another folder.");
            }
        } catch (IOException e) {
            throw new InputException(
                    "The folder " + out + " cannot be examined (" + e + "). Check its permissions.", e);
        }
    }
}
