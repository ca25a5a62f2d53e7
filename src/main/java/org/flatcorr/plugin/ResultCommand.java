package org.flatcorr.plugin;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import org.flatcorr.api.Results;
import org.flatcorr.plugin.dialog.Action;
import org.scijava.ItemIO;
import org.scijava.plugin.Parameter;

/** A command that ends in a result folder. Its images and tables hold its own stage, and are in no window. */
public abstract class ResultCommand extends JobCommand {
    @Parameter(type = ItemIO.OUTPUT, required = false, description = "Every value. The next stage takes it as result.")
    Results results;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "The result folder.")
    File folder;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "A slice for each map, if the stage has any.")
    ImagePlus maps;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "A slice for each kernel, if the stage has any.")
    ImagePlus kernel;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "A row for each value of the whole detector.")
    ResultsTable table;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "A row for each super-pixel.")
    ResultsTable superpixels;

    protected ResultCommand(Action<?> action) {
        super(action);
    }
}
