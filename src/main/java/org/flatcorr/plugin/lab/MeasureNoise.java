package org.flatcorr.plugin.lab;

import org.flatcorr.job.lab.NoiseJob;
import org.flatcorr.plugin.JobCommand;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code noise}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + MeasureNoise.LABEL, headless = true)
public final class MeasureNoise extends StudyCommand {
    static final String LABEL = "Noise and Dark Current...";

    @Parameter(required = false, persist = false)
    Object darks,
            flats_result,
            name,
            gain,
            frame_time,
            range,
            reset_frame,
            grid,
            roi,
            row_overhead,
            frame_overhead,
            outlier_sigma,
            allow_light;

    public MeasureNoise() {
        super(LABEL, new NoiseJob());
    }
}
