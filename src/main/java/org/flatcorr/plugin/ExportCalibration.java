package org.flatcorr.plugin;

import java.io.File;
import java.util.List;
import java.util.Map;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.ExportJob;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code export}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + ExportCalibration.LABEL, headless = true)
public final class ExportCalibration extends JobCommand {
    static final String LABEL = "Export Calibration...";

    @Parameter(required = false, persist = false)
    Object result, out, format, linearity, uniform, smooth, header, threads, overwrite;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "The calibration files.")
    List<File> files;

    public ExportCalibration() {
        super(Action.logged(
                LABEL,
                new ExportJob(),
                written -> Map.of(
                        "files",
                        written.stream().map(one -> one.file().toFile()).toList()),
                new Field(ExportJob.RESULT, "Result folder"),
                new Field(OutputOptions.OUT, "Output folder"),
                new Field(ExportJob.FORMAT),
                new Field(ExportJob.LINEARITY),
                new Field(ExportJob.SMOOTH),
                new Field(ExportJob.UNIFORM, "Detector-wide values for every pixel"),
                new Field(OutputOptions.OVERWRITE, "Overwrite earlier files")));
    }
}
