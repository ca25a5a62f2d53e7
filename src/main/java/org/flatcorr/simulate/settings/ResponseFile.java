package org.flatcorr.simulate.settings;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.flatcorr.base.InputException;
import org.flatcorr.option.DecimalComma;
import org.flatcorr.simulate.settings.ResponseTable.ResponseRow;
import org.flatcorr.simulate.text.SettingsText;

/** Reads a {@link ResponseTable} from the columns that a header names, or from two bare columns. */
final class ResponseFile {
    private static final String LINEAR = "linear_dn";
    private static final String MEASURED = "measured_dn";

    /** In the order in which they are tried. A comma comes late, since it may be a decimal mark. */
    private static final String SEPARATORS = "\t;|, ";

    private static final int NO_HEADER = -1;

    private static final Pattern WORDS_ONLY = Pattern.compile("\\D+");

    private ResponseFile() {}

    static ResponseTable read(Path file) {
        try {
            return new ResponseTable(rows(SettingsText.rawLines(file, "response")));
        } catch (IllegalArgumentException e) {
            throw new InputException("Cannot use the response file " + file + ": " + e.getMessage() + ".", e);
        }
    }

    private static List<ResponseRow> rows(List<String> lines) {
        int header = header(lines).orElse(NO_HEADER);
        String sample = header != NO_HEADER
                ? lines.get(header).replaceFirst("^\\s*#\\s*", "")
                : lines.stream().filter(ResponseFile::hasData).findFirst().orElse("");
        char separator = separator(SettingsText.withoutComment(sample));
        if (header == NO_HEADER
                && WORDS_ONLY.matcher(SettingsText.withoutComment(sample)).matches()) {
            throw new IllegalArgumentException("no header names the columns " + LINEAR + " and " + MEASURED
                    + "; rename them, or give two columns of numbers alone");
        }
        List<String> names = header == NO_HEADER
                ? List.of(LINEAR, MEASURED)
                : cells(sample, separator, header).stream()
                        .map(ResponseFile::asName)
                        .toList();
        int linear = column(names, LINEAR, header);
        int measured = column(names, MEASURED, header);
        Map<Integer, List<String>> numbers = new TreeMap<>();
        for (int i = header + 1; i < lines.size(); i++) {
            if (!hasData(lines.get(i))) {
                continue;
            }
            List<String> cells = cells(lines.get(i), separator, i);
            // Between spaces an empty cell leaves no trace, so a short row could have lost any of its cells.
            int needed = separator == ' ' ? names.size() : Math.max(linear, measured) + 1;
            if (cells.size() < needed || cells.size() > names.size()) {
                throw new IllegalArgumentException(place(i) + " has " + cells.size()
                        + (cells.size() == 1 ? " value" : " values") + ", not " + names.size()
                        + "; give two columns, or name " + LINEAR + " and " + MEASURED
                        + " in a header, and write numbers with decimal points");
            }
            numbers.put(i, List.of(cells.get(linear), cells.get(measured)));
        }
        return parsed(numbers, separator);
    }

    /** From the linear and the measured DN, as text and by the index of their line. */
    private static List<ResponseRow> parsed(Map<Integer, List<String>> numbers, char separator) {
        boolean commas = DecimalComma.isUsed(
                numbers.values().stream().flatMap(List::stream).toList(), separator);
        UnaryOperator<String> pointed = text -> commas ? text.replace(',', '.') : text;
        List<ResponseRow> rows = new ArrayList<>();
        numbers.forEach((index, pair) ->
                rows.add(ResponseRow.parse(place(index), pointed.apply(pair.get(0)), pointed.apply(pair.get(1)))));
        return rows;
    }

    /** The first line that names both columns; a comment counts only if no other line does, as NumPy writes them. */
    private static OptionalInt header(List<String> lines) {
        int[] naming = IntStream.range(0, lines.size())
                .filter(i -> asName(lines.get(i)).contains(LINEAR)
                        && asName(lines.get(i)).contains(MEASURED))
                .toArray();
        return IntStream.concat(IntStream.of(naming).filter(i -> hasData(lines.get(i))), IntStream.of(naming))
                .findFirst();
    }

    private static boolean hasData(String line) {
        return SettingsText.withoutComment(line).chars().anyMatch(c -> c != '"' && SEPARATORS.indexOf(c) < 0);
    }

    private static char separator(String line) {
        return (char) SEPARATORS
                .chars()
                .filter(c -> line.strip().indexOf(c) >= 0)
                .findFirst()
                .orElse(',');
    }

    private static String asName(String cell) {
        return cell.toLowerCase(Locale.ROOT).replace(' ', '_').replace('-', '_');
    }

    private static int column(List<String> names, String name, int header) {
        if (!names.contains(name) || names.indexOf(name) != names.lastIndexOf(name)) {
            throw new IllegalArgumentException(
                    "the header in " + place(header) + " must name " + name + " exactly once");
        }
        return names.indexOf(name);
    }

    /** The cells of a line, without the empty ones at its end. */
    private static List<String> cells(String line, char separator, int index) {
        String data = SettingsText.withoutComment(line);
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .setTrim(true)
                .get();
        try (CSVParser parser =
                CSVParser.parse(separator == ' ' ? data.strip().replaceAll("\\s+", " ") : data, format)) {
            List<String> cells = parser.getRecords().get(0).toList();
            int count = cells.size();
            while (count > 0 && cells.get(count - 1).isEmpty()) {
                count--;
            }
            return cells.subList(0, count);
        } catch (IOException | UncheckedIOException e) {
            throw new IllegalArgumentException(
                    place(index) + " has a quotation mark that is not closed in its cell", e);
        }
    }

    private static String place(int index) {
        return "line " + (index + 1);
    }
}
