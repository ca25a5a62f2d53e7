package org.flatcorr.io.waffle;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.store.TableWriter;

/** solid-waffle's {@code _summary.txt}: its columns, in its order and units, under a header of comments. */
final class SummaryTable {
    /** A column after the first three: a quantity of ours, and the factor to solid-waffle's unit. */
    private record Entry(Quantity quantity, double factor, String unit) {}

    private static final int LEADING_COLUMNS = 3;

    private SummaryTable() {}

    static void write(WaffleConfig config, Result result, Path file) throws IOException {
        List<Entry> entries = entries(config);
        double[][] maps =
                entries.stream().map(entry -> map(result, entry.quantity())).toArray(double[][]::new);
        double[] factors = entries.stream().mapToDouble(Entry::factor).toArray();
        Grid grid = result.grid();
        try (TableWriter out = new TableWriter(file)) {
            for (String line : header(config, result, entries)) {
                out.text(("# " + line.replaceAll("\\R", " ")).stripTrailing()).put('\n');
            }
            for (int i = 0; i < grid.count(); i++) {
                SuperPixel superPixel = result.superPixels().get(i);
                out.integer(grid.column(i), 3).put(' ').integer(grid.row(i), 3).put(' ');
                out.scientific(superPixel.isGood() ? (double) superPixel.goodPixels() : 0);
                for (int column = 0; column < maps.length; column++) {
                    out.put(' ').scientific(superPixel.isGood() ? factors[column] * maps[column][i] : 0);
                }
                out.put('\n');
            }
        }
    }

    /** The basic fit has no diagonal IPC, for which solid-waffle writes zeros. */
    private static double[] map(Result result, Quantity quantity) {
        double[] absent = new double[result.grid().count()];
        Arrays.fill(absent, quantity.equals(Quantities.ALPHA_D) ? 0 : Double.NaN);
        return result.find(quantity).filter(Column::hasMap).map(Column::values).orElse(absent);
    }

    private static List<Entry> entries(WaffleConfig config) {
        List<Quantity> quantities = new ArrayList<>(List.of(
                Quantities.GAIN_RAW,
                Quantities.GAIN_IPC,
                Quantities.GAIN,
                Quantities.ALPHA_H,
                Quantities.ALPHA_V,
                Quantities.BETA,
                Quantities.CHARGE_PER_FRAME,
                Quantities.ALPHA_D,
                Quantities.CORR_H,
                Quantities.CORR_V));
        quantities.addAll(Quantities.IPNL.values());
        config.options().find(AnalysisOptions.NLPOLY).ifPresent(poly -> {
            quantities.add(Quantities.NL_INTERCEPT);
            IntStream.rangeClosed(2, poly.order())
                    .mapToObj(Quantities::nonLinearity)
                    .forEach(quantities::add);
        });
        quantities.addAll(config.slopes());
        return quantities.stream().map(SummaryTable::entry).toList();
    }

    private static Entry entry(Quantity quantity) {
        if (quantity.unit().equals(Quantities.ALPHA.unit())) {
            return new Entry(quantity, Detector.PERCENT, "fraction");
        }
        return quantity.unit().equals(Quantities.BETA.unit())
                ? new Entry(quantity, Detector.PPM, "e^-1")
                : new Entry(quantity, 1, quantity.unit());
    }

    private static List<String> header(WaffleConfig config, Result result, List<Entry> entries) {
        Provenance provenance = result.provenance();
        List<String> lines = new ArrayList<>();
        lines.add("Made by FlatCorr " + provenance.programVersion() + " from " + config.file()
                + ", in solid-waffle's layout");
        lines.add("Detector: " + provenance.detector());
        lines.add("Light:");
        provenance.flats().forEach(input -> lines.add("  " + input.name()));
        lines.add("Dark:");
        provenance.darks().forEach(input -> lines.add("  " + input.name()));
        lines.add(Text.format(
                "Dimensions: %3d(x) x %3d(y) super-pixels, %3d good",
                result.grid().columns(), result.grid().rows(), result.goodSuperPixels()));
        lines.add("Settings:");
        provenance.settings().forEach(setting -> lines.add("  " + setting.key() + " = " + setting.value()));
        lines.add("Errors, warnings and the report are in "
                + config.resultFolder().getFileName());
        lines.addAll(List.of(
                "",
                "Columns (a rejected super-pixel has zeros from column 3):",
                "  1, X of the super-pixel",
                "  2, Y of the super-pixel",
                "  3, Good pixels"));
        for (int i = 0; i < entries.size(); i++) {
            Entry entry = entries.get(i);
            lines.add(Text.format(
                    "%3d, %s (%s)", LEADING_COLUMNS + 1 + i, entry.quantity().description(), entry.unit()));
        }
        lines.add("");
        return lines;
    }
}
