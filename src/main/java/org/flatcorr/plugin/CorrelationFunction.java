package org.flatcorr.plugin;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.CorrelateJob;
import org.flatcorr.job.command.CorrelationOptions;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.view.Images;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.plugin.view.Tables;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code correlate}. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + CorrelationFunction.LABEL, headless = true)
public final class CorrelationFunction extends JobCommand {
    static final String LABEL = "Correlation Function...";

    @Parameter(required = false, persist = false)
    Object flats,
            darks,
            frames,
            shifts,
            radius,
            out,
            overwrite,
            model,
            result,
            truth,
            no_prediction,
            range,
            roi,
            reset_frame,
            spread,
            jump_sigma,
            selection;

    /** As in {@link ReadingCommand}, whose outputs this command does not have. */
    @Parameter(required = false, persist = false)
    Object threads,
            bad_pixels,
            polarity,
            border,
            reference_columns,
            channels,
            fast_axis,
            read_pattern,
            groups,
            hdu,
            ramp_length,
            reverse_frames,
            stripe;

    @Parameter(
            type = ItemIO.OUTPUT,
            required = false,
            description = "A slice for each layer, with lags as coordinates.")
    ImagePlus image;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "A row for each lag.")
    ResultsTable table;

    public CorrelationFunction() {
        super(new Action<>(
                LABEL,
                new CorrelateJob(),
                OptionValues.NONE,
                List.of(
                        CharacterizeCommand.FLATS,
                        CharacterizeCommand.DARKS,
                        new Field(CorrelationOptions.FRAMES, "Frames a,b,c,d (from 1)"),
                        new Field(CorrelationOptions.RADIUS, "Largest lag (pixels)"),
                        new Field(CorrelationOptions.RESULT, "Predict from result (optional)"),
                        new Field(CorrelationOptions.OUT, "Output folder (optional)"),
                        new Field(OutputOptions.OVERWRITE, "Overwrite earlier files")),
                CorrelationFunction::show,
                (outcome, images) -> Map.of(
                        "image", Images.correlation(outcome.images()), "table", Tables.correlation(outcome.images()))));
    }

    private static void show(CorrelateJob.CorrelateOutcome outcome, OutputWindows desk) {
        String text = new CorrelateJob().describe(outcome);
        // The table that follows the first empty line has a window of its own.
        desk.log(desk.opensWindows() ? text.split("\n\n", 2)[0] : text);
        ImagePlus image = Images.correlation(outcome.images());
        desk.showEnlarged(image, 420, Images.LAG_AXES, Optional.empty());
        desk.showAsResults(Tables.correlation(outcome.images()));
        if (desk.takesImages()) {
            desk.finish(image);
        }
    }
}
