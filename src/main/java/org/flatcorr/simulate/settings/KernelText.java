package org.flatcorr.simulate.settings;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.Syntax;

/** A BFE kernel as text: rows of numbers in ppm/e, in order of rising dy, each in order of rising dx. */
final class KernelText {
    static final Syntax<Kernel> SYNTAX = Syntax.of("paper|none|ROWS", KernelText::parse, KernelText::print);

    private static final int MAX_SIDE = 21;
    private static final double LIMIT = 1000;

    private KernelText() {}

    static Kernel read(Path file) {
        try {
            List<String> lines = SettingsText.lines(file, "kernel").stream()
                    .filter(line -> !line.isEmpty())
                    .toList();
            // On a single line, semicolons part the rows, as they do in the option.
            return parse(
                    lines.size() == 1
                            ? lines.get(0)
                            : lines.stream().map(KernelText::plainRow).collect(Collectors.joining("\n")));
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "Cannot use the kernel file " + file + ": " + e.getMessage()
                            + ". Give one row of numbers in ppm/e on each line, with decimal points.",
                    e);
        }
    }

    /** A row as a spreadsheet saves it, without quotes, semicolons and the empty cells at its end. */
    private static String plainRow(String line) {
        return line.replace("\"", "").replace(';', ',').replaceFirst("(?<![\\s,])[\\s,]+$", "");
    }

    private static Kernel parse(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (word.equals("paper") || word.equals("none")) {
            return word.equals("paper") ? Detector.PAPER.bfe() : Kernel.ZERO;
        }
        double[][] rows = Arrays.stream(text.split("[/;\n]", -1))
                .filter(row -> !row.isBlank())
                .map(KernelText::parseRow)
                .toArray(double[][]::new);
        if (rows.length > MAX_SIDE) {
            throw new IllegalArgumentException("a kernel has at most " + MAX_SIDE + " rows");
        }
        for (double[] row : rows) {
            if (row.length != rows.length) {
                throw new IllegalArgumentException(
                        "a kernel is square, but this has " + rows.length + " rows, one of " + row.length + " values");
            }
        }
        return Kernel.ofRows(rows).times(Detector.PPM);
    }

    private static double[] parseRow(String row) {
        try {
            return Arrays.stream(row.strip().split("\\s*,\\s*|\\s+", -1))
                    .mapToDouble(value -> Syntax.parseReal(value, -LIMIT, LIMIT))
                    .toArray();
        } catch (IllegalArgumentException e) {
            String shown = row.strip().substring(0, Math.min(60, row.strip().length()));
            throw new IllegalArgumentException("in the row \"" + shown + "\", " + e.getMessage(), e);
        }
    }

    private static String print(Kernel kernel) {
        if (kernel.largestMagnitude() == 0) {
            return "none";
        }
        String rows = rows(kernel);
        return rows.equals(rows(Detector.PAPER.bfe())) ? "paper" : rows;
    }

    private static String rows(Kernel kernel) {
        int r = kernel.radius();
        return IntStream.rangeClosed(-r, r)
                .mapToObj(dy -> IntStream.rangeClosed(-r, r)
                        .mapToObj(dx -> Text.number(Math.rint(kernel.at(dx, dy) * 1e18) / 1e12))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("/"));
    }
}
