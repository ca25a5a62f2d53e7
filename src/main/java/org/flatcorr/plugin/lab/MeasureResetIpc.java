package org.flatcorr.plugin.lab;

import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.lab.SinglePixelResetJob;
import org.flatcorr.plugin.JobCommand;
import org.flatcorr.plugin.dialog.Action.Field;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code single-pixel-reset}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + MeasureResetIpc.LABEL, headless = true)
public final class MeasureResetIpc extends StudyCommand {
    static final String LABEL = "IPC from Single-Pixel Resets...";

    @Parameter(required = false, persist = false)
    Object files, darks, flats_result, name, grid, roi;

    public MeasureResetIpc() {
        super(LABEL, new SinglePixelResetJob(), new Field(ReadOptions.DARKS, "Darks (optional)"));
    }
}
