package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.FittedDetector;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.io.correlation.LagImages;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.CorrelationModel;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.Study;

/** The options and the columns that {@code predict} and {@code correlate} share. */
public final class CorrelationOptions {
    public static final Option<Frames> FRAMES = Option.of(
            "frames",
            Frames.SYNTAX,
            new Frames(3, 11, 13, 21),
            "The intervals a to b and c to d of C_abcd, in frames from 1. They may be equal, overlap or lie apart.");
    static final Option<Integer> SHIFTS = Option.of(
            "shifts",
            Syntax.integer(1, 9999),
            1,
            "Averages this many translations of the four frames, by 0, 1, ... frames.");
    public static final Option<Integer> RADIUS =
            Option.of("radius", Syntax.integer(0, 32), 2, "The largest lag along x and y, in pixels.");
    static final Option<Order> MODEL = Option.of(
            "model", Syntax.choice(Order.class), Order.ALL_ORDER, "The paper's master equation, or the exact model.");
    public static final Option<Path> RESULT =
            Option.of("result", Syntax.folder("DIR"), "Predicts from the detector-wide values in this result folder.");
    public static final Option<Path> OUT = Option.of(
            "out",
            Syntax.folder("DIR"),
            "Also writes " + LagImages.TABLE + " and " + LagImages.IMAGE + " to this folder.");

    static final String UNIT = "DN^2";
    static final Quantity PREDICTED = new Quantity("predicted", UNIT, "The model's correlation");

    private CorrelationOptions() {}

    /** Such as {@code C_abcd for frames 3,11,13,21 (non-overlapping)}. */
    static String title(OptionValues values) {
        Frames f = values.get(FRAMES);
        int start = Math.max(Math.min(f.a(), f.b()), Math.min(f.c(), f.d()));
        int end = Math.min(Math.max(f.a(), f.b()), Math.max(f.c(), f.d()));
        String kind = start == f.first() && end == f.last()
                ? "equal intervals"
                : start < end ? "overlapping" : "non-overlapping";
        int shifts = values.get(SHIFTS);
        return "C_abcd for frames " + f + " (" + kind + (shifts > 1 ? ", mean of " + shifts + " translations)" : ")");
    }

    static int lastFrame(OptionValues values) {
        return values.get(FRAMES).last() + values.get(SHIFTS) - 1;
    }

    /** The reset frame; an {@link InputException} if a frame comes before it. */
    static double resetFrame(OptionValues values) {
        double reset = AnalysisOptions.resetFrame(values);
        if (values.get(FRAMES).first() < reset) {
            throw new InputException("Option frames is " + values.get(FRAMES) + ", but the reset is at frame "
                    + Text.number(reset) + ". Give frames from the reset on.");
        }
        return reset;
    }

    static Kernel predict(OptionValues values, CorrelationModel.Subject subject, ReadPattern sinceReset) {
        return CorrelationModel.predict(
                values.get(MODEL), subject, sinceReset, values.get(FRAMES), values.get(SHIFTS), values.get(RADIUS));
    }

    static CorrelationModel.Subject detectorOfResult(Path folder) {
        return FittedDetector.of(ResultFolder.read(folder, Study.CHARACTERIZE))
                .orElseThrow(() -> new InputException("The result " + folder
                        + " has no gain to predict from. See its warnings, and characterize again."));
    }

    static void checkWritable(OptionValues values) {
        values.find(OUT).ifPresent(out -> LagImages.checkWritable(out, values.get(OutputOptions.OVERWRITE)));
    }

    static void write(LagImages images, OptionValues values, List<Option<?>> options) {
        List<Option<?>> recorded = new ArrayList<>(options);
        recorded.removeAll(List.of(OUT, OutputOptions.OVERWRITE, AnalysisOptions.THREADS));
        values.find(OUT)
                .ifPresent(out -> images.write(out, values.get(OutputOptions.OVERWRITE), values.asSettings(recorded)));
    }
}
