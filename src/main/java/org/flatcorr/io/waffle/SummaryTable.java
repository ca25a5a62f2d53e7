package org.flatcorr.io.waffle;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.store.TableWriter;

/** solid-waffle's {@code _summary.txt}: its columns, in its order and units and with its labels, under a header of comments. */
public final class SummaryTable {
    /**
     * What a table holds beyond the columns that all have.
     *
     * @param origin what it was made from, in words
     * @param resultFolder the name of the folder that has the rest
     * @param frames those of the paper's fits
     * @param order of the polynomial, or 0
     * @param intercepts the polynomial's, for each super-pixel
     */
    private record TableLayout(
            String origin,
            String resultFolder,
            Optional<Frames> frames,
            int order,
            double[] intercepts,
            List<Quantity> slopes) {}

    /**
     * A column after the first three.
     *
     * @param label solid-waffle's own words, by which its other programs find the column
     * @param values for each super-pixel, in solid-waffle's unit
     */
    private record Entry(String label, double[] values) {}

    private static final List<String> LEADING_LABELS =
            List.of("X (super pixel grid)", "Y (super pixel grid)", "number of good pixels");

    private static final int KERNEL_RADIUS = 2;

    private SummaryTable() {}

    static void write(WaffleConfig config, Result result, Path file) throws IOException {
        int order = config.polynomialOrder();
        write(
                new TableLayout(
                        config.file().toString(),
                        config.resultFolder().getFileName().toString(),
                        Optional.of(config.options().get(AnalysisOptions.FRAMES)),
                        order,
                        order == 1 ? lineIntercepts(config, result) : map(result, Quantities.NL_INTERCEPT),
                        config.slopes()),
                result,
                file);
    }

    /** Writes the table of a result of any fit, with its polynomial to an order of 2 or more. */
    public static void write(Result result, int order, String resultFolder, Path file) throws IOException {
        write(
                new TableLayout(
                        "a result of the " + result.provenance().setting("fit").orElse("unknown") + " fit",
                        resultFolder,
                        result.provenance()
                                .setting(AnalysisOptions.FRAMES.key())
                                .map(AnalysisOptions.FRAMES::parse),
                        order,
                        map(result, Quantities.NL_INTERCEPT),
                        Stream.of(Quantities.SLOPE_2A, Quantities.SLOPE_2B, Quantities.SLOPE_3)
                                .filter(slope -> result.find(slope).isPresent())
                                .toList()),
                result,
                file);
    }

    private static void write(TableLayout layout, Result result, Path file) throws IOException {
        List<Entry> entries = entries(layout, result);
        Grid grid = result.grid();
        try (TableWriter out = new TableWriter(file)) {
            for (String line : header(layout, result, entries)) {
                out.text(("# " + line.replaceAll("\\R", " ")).stripTrailing()).put('\n');
            }
            for (int i = 0; i < grid.count(); i++) {
                SuperPixel superPixel = result.superPixels().get(i);
                out.integer(grid.column(i), 3).put(' ').integer(grid.row(i), 3).put(' ');
                out.scientific(superPixel.isGood() ? (double) superPixel.goodPixels() : 0);
                for (Entry entry : entries) {
                    out.put(' ').scientific(superPixel.isGood() ? entry.values[i] : 0);
                }
                out.put('\n');
            }
        }
    }

    private static List<Entry> entries(TableLayout layout, Result result) {
        String slices = layout.frames
                        .map(frames -> " at slices " + frames.a() + "," + frames.d())
                        .orElse("") + " (DN^2)";
        List<Entry> entries = new ArrayList<>();
        BiConsumer<String, Quantity> add = (label, quantity) -> entries.add(new Entry(label, map(result, quantity)));
        add.accept("raw gain (e/DN)", Quantities.GAIN_RAW);
        add.accept("alpha-corrected gain (e/DN)", Quantities.GAIN_IPC);
        add.accept("alpha,beta-corrected gain (e/DN)", Quantities.GAIN);
        add.accept("IPC alpha horizontal", Quantities.ALPHA_H);
        add.accept("IPC alpha vertical", Quantities.ALPHA_V);
        add.accept("nonlinearity beta (e^-1)", Quantities.BETA);
        add.accept("charge per time slice (e)", Quantities.CHARGE_PER_FRAME);
        add.accept("IPC alpha diagonal (if computed; otherwise all 0s)", Quantities.ALPHA_D);
        add.accept("C_H" + slices, Quantities.CORR_H);
        add.accept("C_V" + slices, Quantities.CORR_V);
        for (int dy = -KERNEL_RADIUS; dy <= KERNEL_RADIUS; dy++) {
            for (int dx = -KERNEL_RADIUS; dx <= KERNEL_RADIUS; dx++) {
                add.accept(
                        Text.format("BFE kernel K^2a (+NL-IPC) at (%2d,%2d) (e^-1)", dx, dy),
                        Quantities.IPNL.at(dx, dy));
            }
        }
        entries.addAll(polynomial(layout, result));
        for (Quantity slope : layout.slopes) {
            add.accept("Method " + slope.key().replace("slope_", "") + " slope (e^-1)", slope);
        }
        return entries;
    }

    /** As many columns as the order that was asked for. Terms beyond the order that was fitted are 0. */
    private static List<Entry> polynomial(TableLayout layout, Result result) {
        int order = layout.order;
        List<Entry> entries = new ArrayList<>();
        if (order > 0) {
            entries.add(new Entry("time intercept", layout.intercepts));
        }
        for (int n = 2; n <= order; n++) {
            entries.add(new Entry(
                    Text.format("additional non-linearity coefficient, order %d (DN^-%d)", n, n - 1),
                    n <= Quantities.MAX_ORDER
                            ? map(result, Quantities.nonLinearity(n))
                            : new double[result.grid().count()]));
        }
        return entries;
    }

    /** The time from the reset at which a straight line through each super-pixel's ramp is at the level of frame 1. */
    private static double[] lineIntercepts(WaffleConfig config, Result result) {
        FrameRange range = config.options().get(AnalysisOptions.NLPOLY).frames().orElseThrow();
        MeanRamp ramp = result.section(MeanRamp.KIND).orElseThrow();
        return Arrays.stream(ramp.superPixels())
                .mapToDouble(signal -> {
                    SimpleRegression line = new SimpleRegression();
                    for (int i = range.first() - ramp.firstFrame(); i <= range.last() - ramp.firstFrame(); i++) {
                        line.addData(ramp.times()[i], signal[i]);
                    }
                    return -line.getIntercept() / line.getSlope();
                })
                .toArray();
    }

    /** A quantity's map, with fractions for % and 1/e for ppm/e. The basic fit has no diagonal IPC, which is then 0. */
    private static double[] map(Result result, Quantity quantity) {
        double[] absent = new double[result.grid().count()];
        Arrays.fill(absent, quantity.equals(Quantities.ALPHA_D) ? 0 : Double.NaN);
        double factor = quantity.unit().equals(Quantities.ALPHA.unit())
                ? Detector.PERCENT
                : quantity.unit().equals(Quantities.BETA.unit()) ? Detector.PPM : 1;
        return Arrays.stream(result.find(quantity)
                        .filter(Column::hasMap)
                        .map(Column::values)
                        .orElse(absent))
                .map(value -> factor * value)
                .toArray();
    }

    private static List<String> header(TableLayout layout, Result result, List<Entry> entries) {
        Provenance provenance = result.provenance();
        List<String> lines = new ArrayList<>();
        lines.add("Made by FlatCorr " + provenance.programVersion() + " from " + layout.origin
                + ", in solid-waffle's layout");
        lines.addAll(List.of("Detector: " + provenance.detector(), "", "Files used:", "Light:"));
        provenance.flats().forEach(input -> lines.add("  " + input.name()));
        lines.add("Dark:");
        provenance.darks().forEach(input -> lines.add("  " + input.name()));
        layout.frames.ifPresent(frames ->
                lines.add(Text.format("Time slices: %3d %3d %3d %3d", frames.a(), frames.b(), frames.c(), frames.d())));
        lines.add(Text.format(
                "Dimensions: %3d(x) x %3d(y) super-pixels,%4d good",
                result.grid().columns(), result.grid().rows(), result.goodSuperPixels()));
        provenance
                .setting(AnalysisOptions.RESET_FRAME.key())
                .ifPresent(frame -> lines.add("Frame number corresponding to reset: " + frame));
        lines.add("Settings:");
        provenance.settings().forEach(setting -> lines.add("  " + setting.key() + " = " + setting.value()));
        lines.add("Errors, warnings and the report are in " + layout.resultFolder);
        lines.addAll(List.of("A rejected super-pixel has zeros from column 3 on.", "", "Columns:"));
        List<String> labels = Stream.concat(
                        LEADING_LABELS.stream(), entries.stream().map(Entry::label))
                .toList();
        for (int i = 0; i < labels.size(); i++) {
            lines.add(Text.format("%3d, %s", i + 1, labels.get(i)));
        }
        lines.add("");
        return lines;
    }
}
