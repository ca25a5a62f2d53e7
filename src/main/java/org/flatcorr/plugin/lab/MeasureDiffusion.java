package org.flatcorr.plugin.lab;

import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.lab.DiffusionJob;
import org.flatcorr.plugin.JobCommand;
import org.flatcorr.plugin.dialog.Action.Field;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code diffusion}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + MeasureDiffusion.LABEL, headless = true)
public final class MeasureDiffusion extends StudyCommand {
    static final String LABEL = "Quantum Yield and Diffusion...";

    @Parameter(required = false, persist = false)
    Object infrared,
            flats,
            darks,
            name,
            range,
            keep_flats,
            grid,
            roi,
            drop,
            reset_frame,
            spread,
            min_usable,
            jump_sigma,
            no_reference;

    public MeasureDiffusion() {
        super(LABEL, new DiffusionJob(), new Field(ReadOptions.FLATS, "Flats in visible light"));
    }
}
