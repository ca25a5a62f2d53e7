package org.flatcorr.simulate.text;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.DecimalComma;
import org.flatcorr.option.Syntax;

/** A BFE kernel as text: rows of numbers in ppm/e, in order of rising dy, each in order of rising dx. */
public final class KernelText {
    public static final Syntax<Kernel> SYNTAX = Syntax.of("paper|none|ROWS", KernelText::parse, KernelText::print);

    private static final int MAX_SIDE = 21;
    private static final double LIMIT = 1000;

    /** The empty cells that a spreadsheet adds to a row, and the brackets that NumPy and MATLAB print round it. */
    private static final Pattern ROW_ENDS = Pattern.compile("^[\\s\\[]+|(?<![\\s,;\\]])[\\s,;\\]]+$");

    /** What parts two values where a comma may be a decimal mark. Such a comma is never beside a quotation mark. */
    private static final Pattern CELL_BREAK = Pattern.compile("\\s*;\\s*|(?<=\"),|,(?=\")|\\s+");

    /** A line above the numbers. Were it a row of the kernel, the rest would not be square. */
    private static final Pattern TITLE = Pattern.compile("(?i)(?!paper$|none$|nan\\b|inf\\b)\"?\\p{L}.*");

    private KernelText() {}

    public static Kernel read(Path file) {
        try {
            List<String> lines = SettingsText.lines(file, "kernel").stream()
                    .map(line -> ROW_ENDS.matcher(line).replaceAll(""))
                    .filter(line -> !line.isEmpty())
                    .dropWhile(TITLE.asMatchPredicate())
                    .toList();
            // On a single line, semicolons part the rows, as they do in the option.
            return parse(lines.size() == 1 ? lines.get(0) : plainRows(lines));
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "Cannot use the kernel file " + file + ": " + e.getMessage()
                            + ". Give one row of numbers in ppm/e on each line, and nothing else.",
                    e);
        }
    }

    /** A file's rows, with decimal points and with commas between their values. */
    private static String plainRows(List<String> lines) {
        char separator = lines.stream().anyMatch(line -> line.contains(";")) ? ';' : ' ';
        List<List<String>> rows = lines.stream()
                .map(line -> CELL_BREAK
                        .splitAsStream(line)
                        .map(cell -> cell.replace("\"", ""))
                        .toList())
                .toList();
        // A kernel is square, so rows that have enough cells already are not parted by their commas as well.
        boolean commasPart = separator != ';' && rows.stream().anyMatch(row -> row.size() != rows.size());
        boolean decimal = !commasPart
                && DecimalComma.isUsed(rows.stream().flatMap(List::stream).toList(), separator);
        if (decimal || separator == ';') {
            return rows.stream()
                    .map(row -> row.stream().map(cell -> number(cell, decimal)).collect(Collectors.joining(",")))
                    .collect(Collectors.joining("\n"));
        }
        return String.join("\n", lines).replace("\"", "");
    }

    private static String number(String cell, boolean decimalComma) {
        if (!decimalComma && cell.contains(",")) {
            throw new IllegalArgumentException(
                    "\"" + cell + "\" is no number, or has another decimal mark than the rest");
        }
        return cell.replace(',', '.');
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
        String rows = rows(kernel, Detector.PPM);
        return rows.equals(rows(Detector.PAPER.bfe(), Detector.PPM)) ? "paper" : rows;
    }

    /** A kernel in multiples of {@code unit}, with slashes between its rows. */
    public static String rows(Kernel kernel, double unit) {
        int r = kernel.radius();
        return IntStream.rangeClosed(-r, r)
                .mapToObj(dy -> IntStream.rangeClosed(-r, r)
                        .mapToObj(dx -> Text.number(Math.rint(kernel.at(dx, dy) / unit * 1e12) / 1e12))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining("/"));
    }
}
