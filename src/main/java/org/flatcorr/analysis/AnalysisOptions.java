package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.fit.ramp.HeldValue;
import org.flatcorr.fit.ramp.RampFit;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.measure.survey.mend.FrameNeeds;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Method;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Fit;
import org.flatcorr.result.quantity.Quantities;

/** The options of a characterization. The defaults of the paper's constants are the paper's. */
public final class AnalysisOptions {

    /** The non-linearity curve inside the all-order advanced fit. */
    public enum Curve {
        QUADRATIC,
        NLPOLY
    }

    /** A count of super-pixels along x and y. */
    public record GridSize(int columns, int rows) {}

    /** A super-pixel's place in the grid, from 0. */
    public record Cell(int column, int row) {}

    /** The order of the non-linearity polynomial, and its frames if they are given. */
    public record NlPoly(int order, Optional<FrameRange> frames) {}

    public static final Option<String> NAME =
            Option.of("name", Syntax.text("TEXT"), "", "The detector's name, for the results and the report.");
    public static final Option<Fit> FIT = Option.of(
            "fit",
            Syntax.choice(Fit.class),
            Fit.RAMP,
            "The paper's basic or advanced characterization, or the fit of the whole ramp.");
    public static final Option<Order> MODEL = Option.of(
                    "model",
                    Syntax.choice(Order.class),
                    Order.ALL_ORDER,
                    "The paper's first-order formulas, or the exact model. The basic fit is always leading.")
            .readBy(Method.BASIC_FIT, Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT, Method.THREE_TESTS);
    public static final Option<Mechanism> IPNL = Option.of(
                    "ipnl",
                    Syntax.choice(Mechanism.class),
                    Mechanism.BFE,
                    "What the advanced fit puts the kernel down to when it corrects gain and IPC.")
            .readBy(Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT);
    public static final Option<Frames> FRAMES = Option.of(
                    "frames",
                    Frames.SYNTAX,
                    "Frames of the basic and advanced fits, from 1. Default: 3,11,13,21, scaled down for a shorter ramp.")
            .readBy(Method.BASIC_FIT, Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT);
    public static final Option<FrameRange> RANGE = Option.of(
                    "range", FrameRange.SYNTAX, "Frames of the ramp fit, from 1. Default: chosen from the data.")
            .readBy(Method.RAMP_FIT);
    public static final Option<HeldValue> FIX = Option.many(
                    "fix",
                    HeldValue.SYNTAX,
                    "Values that the ramp fit holds and does not measure, such as sum_a=0, in the units of the results.")
            .readBy(Method.RAMP_FIT);
    public static final Option<Boolean> KEEP_FLATS = Option.flag(
                    "keep-flats",
                    "Keeps flats that disagree with the others in the ramp fit, and compares all of a lamp level with each other.")
            .readBy(Method.RAMP_FIT);
    public static final Option<GridSize> GRID = Option.of(
            "grid",
            Syntax.of("NXxNY", AnalysisOptions::parseGrid, size -> size.columns() + "x" + size.rows()),
            "Number of super-pixels along x and y. Default: super-pixels of about 128x128 pixels.");
    public static final Option<Region> ROI = Option.of(
            "roi",
            Syntax.integers("x,y,width,height", v -> new Region(v[0], v[1], v[2], v[3]), r ->
                    new int[] {r.x(), r.y(), r.width(), r.height()}),
            "The region to analyse, in pixels from 0. Default: the whole array.");
    public static final Option<Cell> DROP = Option.many(
            "drop",
            Syntax.integers("x,y", v -> new Cell(v[0], v[1]), c -> new int[] {c.column(), c.row()}),
            "Super-pixels to leave out, by column and row from 0.");
    public static final Option<Double> RESET_FRAME = Option.of(
            "reset-frame",
            Syntax.real(-100_000, 100_000),
            "The frame at which the pixels are empty; 0 is one frame time before the first read. It may be negative or"
                    + " a fraction. Default: from the header, else from the flats' height above the darks, else 1.");
    public static final Option<Boolean> TESTS =
            Option.flag("tests", "Adds the paper's Methods 2a, 2b and 3, which tell BFE from NL-IPC.");
    public static final Option<Frames> TEST_2A = Option.of(
                    "test-2a",
                    Frames.SYNTAX,
                    "Method 2a: the raw gain of frames [a,b,e] for e from c to d. Default: 1,3,5,18, cut to the ramp.")
            .readBy(Method.THREE_TESTS);
    public static final Option<Frames> TEST_2B = Option.of(
                    "test-2b",
                    Frames.SYNTAX,
                    "Method 2b: the raw gain of frames [a,b,c], slid until it ends at d. Default: 1,3,5,18, cut to the ramp.")
            .readBy(Method.THREE_TESTS);
    public static final Option<Frames> TEST_3 = Option.of(
                    "test-3",
                    Frames.SYNTAX,
                    "Method 3: the neighbour correlation of frames a to e for e from c to d; b is not used."
                            + " Default: 1,2,3,18, cut to the ramp.")
            .readBy(Method.THREE_TESTS);
    public static final Option<Integer> MU_PRIME = Option.of(
                    "mu-prime", Syntax.integer(1, 1000), 1, "The advanced fit's short interval, in frames.")
            .readBy(Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT);
    public static final Option<Integer> MU = Option.of(
                    "mu", Syntax.integer(2, 1000), 3, "The advanced fit's long interval, in frames.")
            .readBy(Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT);
    public static final Option<Integer> CYCLES = Option.of(
                    "cycles",
                    Syntax.integer(1, 100),
                    3,
                    "Rounds between the leading-order advanced fit and its kernel.")
            .readBy(Method.LEADING_ADVANCED_FIT);
    public static final Option<Double> EPSILON = Option.of(
                    "epsilon",
                    Syntax.real(1e-5, 0.2),
                    0.01,
                    "The fraction clipped from each tail before the paper's correlations.")
            .readBy(Method.BASIC_FIT, Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT, Method.THREE_TESTS);
    public static final Option<Double> QUANTILE = Option.of(
                    "quantile",
                    Syntax.real(55, 99),
                    75.0,
                    "The upper quantile of the paper's inter-quantile variance, in %.")
            .readBy(Method.BASIC_FIT, Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT, Method.THREE_TESTS);

    public static final Option<Boolean> NO_REFERENCE =
            Option.flag("no-reference", "Does not subtract the reference pixels' level.");
    public static final Option<Boolean> NO_BASELINE = Option.flag(
                    "no-baseline", "Does not subtract the 1/f baseline in the paper's Method 1.")
            .readBy(Method.BASIC_FIT, Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT);
    public static final Option<Boolean> IPCSUB = Option.flag(
                    "ipcsub",
                    "Subtracts from each of the paper's IPC correlations the mean of those 4 pixels to either side."
                            + " The ramp fit always subtracts a baseline.")
            .readBy(Method.BASIC_FIT, Method.LEADING_ADVANCED_FIT, Method.ALL_ORDER_ADVANCED_FIT, Method.THREE_TESTS);
    public static final Option<NlPoly> NLPOLY = Option.of(
            "nlpoly",
            Syntax.of("order[,first,last]", AnalysisOptions::parseNlPoly, AnalysisOptions::print),
            "Fits a non-linearity polynomial of this order to these frames. In the ramp fit it covers the range, and takes the"
                    + " place of the response curve that the data would choose.");
    public static final Option<Curve> CURVE = Option.of(
                    "curve",
                    Syntax.choice(Curve.class),
                    Curve.QUADRATIC,
                    "The non-linearity inside the all-order advanced fit: beta alone, or the nlpoly polynomial.")
            .readBy(Method.ALL_ORDER_ADVANCED_FIT);
    public static final Option<Integer> THREADS = Option.of(
            "threads",
            Syntax.integer(1, 1024),
            "Number of threads. Above 1, as many more may read ahead. Default: all cores.");

    /** Every option that can change a result. {@link #THREADS} cannot. */
    public static final List<Option<?>> ALL = List.of(
            NAME,
            FIT,
            MODEL,
            IPNL,
            FRAMES,
            RANGE,
            FIX,
            KEEP_FLATS,
            GRID,
            ROI,
            DROP,
            RESET_FRAME,
            TESTS,
            TEST_2A,
            TEST_2B,
            TEST_3,
            MU_PRIME,
            MU,
            CYCLES,
            EPSILON,
            QUANTILE,
            MaskOptions.SPREAD,
            MaskOptions.MIN_USABLE,
            MaskOptions.JUMP_SIGMA,
            NO_REFERENCE,
            NO_BASELINE,
            IPCSUB,
            NLPOLY,
            CURVE,
            HotPixelOptions.CUTS,
            HotPixelOptions.FRAMES);

    private AnalysisOptions() {}

    /** The methods that these values ask for. */
    public static Set<Method> methods(OptionValues values) {
        Method fit =
                switch (values.get(FIT)) {
                    case RAMP -> Method.RAMP_FIT;
                    case BASIC -> Method.BASIC_FIT;
                    case ADVANCED ->
                        values.get(MODEL) == Order.LEADING
                                ? Method.LEADING_ADVANCED_FIT
                                : Method.ALL_ORDER_ADVANCED_FIT;
                };
        return values.get(TESTS) ? Set.of(fit, Method.THREE_TESTS) : Set.of(fit);
    }

    /** The warnings about options that the chosen methods do not read, and about held values in other units. */
    static List<String> warnings(OptionValues values) {
        List<String> warnings = new ArrayList<>(values.unread(ALL, methods(values)));
        if (values.get(FIT) == Fit.BASIC && values.has(MODEL) && values.get(MODEL) == Order.ALL_ORDER) {
            warnings.add("Option model has no effect on the basic fit, which is always of leading order.");
        }
        values.all(FIX).forEach(held -> held.unitWarning(FIX).ifPresent(warnings::add));
        return warnings;
    }

    /** What these values ask of the ramp fit, on a grid. */
    static RampFit.Choices rampChoices(OptionValues values, Grid grid, Tiling tiling, Geometry geometry) {
        boolean transposed = geometry.fastAxis() == Geometry.Axis.Y;
        return new RampFit.Choices(
                values.find(NLPOLY)
                        .map(poly -> CurveLimits.ofOrder(poly.order()))
                        .orElse(CurveLimits.NONE),
                HeldValue.of(FIX, values, transposed),
                GridChoice.partitions(grid, geometry),
                GridChoice.channels(tiling, geometry),
                transposed);
    }

    /** The reset frame among these values, or 1. A characterization fills in its own choice before it asks. */
    public static double resetFrame(OptionValues values) {
        return values.find(RESET_FRAME).orElse(1.0);
    }

    /** The first frame that is not read before {@link #resetFrame}. */
    public static int firstFrame(OptionValues values) {
        return ReadPattern.firstFrameFrom(resetFrame(values));
    }

    /** What these values ask of the frames. */
    static FrameNeeds frameNeeds(OptionValues values) {
        Set<Method> methods = methods(values);
        boolean wholeRamp = methods.contains(Method.RAMP_FIT);
        Stream<FrameRange> ofIntervals = Stream.of(FRAMES, TEST_2A, TEST_2B, TEST_3)
                .filter(option -> !Collections.disjoint(option.readers(), methods))
                .flatMap(option -> values.find(option).stream())
                .filter(frames -> frames.first() < frames.last())
                .map(frames -> new FrameRange(frames.first(), frames.last()));
        Optional<FrameRange> other =
                wholeRamp ? values.find(RANGE) : values.find(NLPOLY).flatMap(NlPoly::frames);
        return new FrameNeeds(
                values.find(RESET_FRAME).map(OptionalDouble::of).orElse(OptionalDouble.empty()),
                Stream.concat(ofIntervals, other.stream()).reduce(FrameRange::union),
                !wholeRamp || values.get(TESTS));
    }

    /** The number of threads to use. */
    public static int threads(OptionValues values) {
        return values.find(THREADS).orElse(Runtime.getRuntime().availableProcessors());
    }

    private static GridSize parseGrid(String text) {
        String[] parts = text.split("[xX×]", -1);
        if (parts.length != 2) {
            throw new IllegalArgumentException("expected two counts, as in 32x32");
        }
        return new GridSize(Syntax.parseInteger(parts[0], 1, 4096), Syntax.parseInteger(parts[1], 1, 4096));
    }

    private static NlPoly parseNlPoly(String text) {
        int[] v = Syntax.parseIntegers(text);
        if ((v.length != 1 && v.length != 3) || v[0] < 2 || v[0] > Quantities.MAX_ORDER) {
            throw new IllegalArgumentException(
                    "expected an order from 2 to " + Quantities.MAX_ORDER + ", alone or as order,first,last");
        }
        return new NlPoly(v[0], v.length == 3 ? Optional.of(new FrameRange(v[1], v[2])) : Optional.empty());
    }

    private static String print(NlPoly poly) {
        return poly.order()
                + poly.frames().map(r -> "," + Text.list(r.first(), r.last())).orElse("");
    }
}
