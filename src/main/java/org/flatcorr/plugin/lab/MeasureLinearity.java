package org.flatcorr.plugin.lab;

import org.flatcorr.job.lab.LinearityJob;
import org.flatcorr.plugin.JobCommand;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code linearity}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + MeasureLinearity.LABEL, headless = true)
public final class MeasureLinearity extends StudyCommand {
    static final String LABEL = "Linearity of Each Pixel...";

    @Parameter(required = false, persist = false)
    Object flats, darks, name, range, reset_frame, no_reference, roi, grid;

    public MeasureLinearity() {
        super(LABEL, new LinearityJob());
    }
}
