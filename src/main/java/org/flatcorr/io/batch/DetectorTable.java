package org.flatcorr.io.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.TextFile;
import org.flatcorr.io.read.find.InputListing;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.option.DecimalComma;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/** A CSV file with a row for each detector, under a header row of option names. */
public final class DetectorTable {
    private static final Pattern HEADER =
            Pattern.compile("(?i)(?!\\s*#)(?:.*[,;\\t])?[\\s\"]*flats[\\s\"]*(?:[,;\\t].*)?");
    private static final Pattern REMARKS = Pattern.compile("(?i)(note|remark|comment)s?");
    private static final Pattern FOLDER_NAME = Pattern.compile("[^.\\p{Cntrl}/\\\\][^\\p{Cntrl}/\\\\]{0,99}");

    /**
     * One detector.
     *
     * @param place the file and line, for messages
     * @param cells the texts of each option that has any, not yet checked
     */
    public record Row(String name, String place, Map<Option<?>, List<String>> cells) {
        /** The row's options. A bad cell is an {@link InputException} only here, so that it costs no other row. */
        public OptionValues values() {
            OptionValues values = OptionValues.NONE;
            try {
                for (Map.Entry<Option<?>, List<String>> cell : cells.entrySet()) {
                    values = values.withText(cell.getKey(), cell.getValue());
                }
                return values;
            } catch (InputException e) {
                throw new InputException(place + ": " + e.getMessage(), e);
            }
        }
    }

    private DetectorTable() {}

    /** Whether a file is such a table, by its name or its header row. One that cannot be read goes by its name. */
    public static boolean isTable(Path file) {
        if (file.toString().matches("(?is).*\\.[ct]sv")) {
            return true;
        }
        try {
            List<String> lines = TextFile.lines(file, "batch file");
            return lines.stream().noneMatch(line -> line.startsWith("LIGHT:"))
                    && lines.stream().anyMatch(HEADER.asMatchPredicate());
        } catch (InputException e) {
            return false;
        }
    }

    /**
     * The rows, whose columns may be any of {@code options}. Lines above the header and lines from {@code #} are passed
     * over.
     */
    public static List<Row> read(Path file, List<Option<?>> options, Consumer<String> warn) {
        List<String> lines = TextFile.lines(file, "batch file", warn);
        int top = IntStream.range(0, lines.size())
                .filter(i -> HEADER.matcher(lines.get(i)).matches())
                .findFirst()
                .orElseThrow(() ->
                        new InputException(file + " has no header row. Begin it with the line name,flats,darks."));
        char delimiter = (char) "\t;"
                .chars()
                .filter(c -> lines.get(top).indexOf(c) >= 0)
                .findFirst()
                .orElse(',');
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setCommentMarker('#')
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .get();
        List<Row> rows = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(
                "\n".repeat(top) + String.join("\n", lines.subList(top, lines.size())) + "\n", format)) {
            Iterator<CSVRecord> records = parser.iterator();
            List<String> headings = cells(records.next());
            List<Optional<Option<?>>> columns = columns(file, withoutRemarks(headings, headings), options);
            while (records.hasNext()) {
                List<String> all = cells(records.next());
                List<String> cells = withoutRemarks(all, headings);
                if (!cells.stream().allMatch(String::isEmpty) && !all.get(0).startsWith("#")) {
                    rows.add(row(file, file + ", line " + parser.getCurrentLineNumber(), columns, cells, delimiter));
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(
                    file + " is not valid CSV (" + (e.getCause() == null ? e : e.getCause()).getMessage()
                            + "). Check its quotation marks.",
                    e);
        }
        if (rows.isEmpty()) {
            throw new InputException(file + " lists no detector. Add a row for each under the header.");
        }
        return rows;
    }

    private static List<String> cells(CSVRecord record) {
        return record.stream().map(cell -> cell.replace('\u00a0', ' ').strip()).toList();
    }

    /** The cells, with those under a heading such as "notes" emptied. */
    private static List<String> withoutRemarks(List<String> cells, List<String> headings) {
        return IntStream.range(0, cells.size())
                .mapToObj(i ->
                        i < headings.size() && REMARKS.matcher(headings.get(i)).matches() ? "" : cells.get(i))
                .toList();
    }

    /** Nothing for a column without a heading. */
    private static List<Optional<Option<?>>> columns(Path file, List<String> headings, List<Option<?>> options) {
        List<Optional<Option<?>>> columns = new ArrayList<>();
        for (String heading : headings) {
            String key =
                    heading.toLowerCase(Locale.ROOT).replaceFirst("^--", "").replaceAll("[- ]", "_");
            Optional<Option<?>> option =
                    options.stream().filter(known -> known.key().equals(key)).findFirst();
            if (!heading.isEmpty() && (option.isEmpty() || columns.contains(option))) {
                throw new InputException(file + " has the column \"" + heading
                        + (option.isEmpty() ? "\", which is no option of characterize" : "\" twice")
                        + ". Correct it, remove it, or call it \"notes\".");
            }
            columns.add(option);
        }
        if (!columns.contains(Optional.<Option<?>>of(AnalysisOptions.NAME))) {
            throw new InputException(
                    file + " has no column \"name\". Add one: it names each detector's result folder.");
        }
        return columns;
    }

    private static Row row(
            Path file, String place, List<Optional<Option<?>>> columns, List<String> cells, char delimiter) {
        Map<Option<?>, List<String>> texts = new LinkedHashMap<>();
        for (int i = 0; i < cells.size(); i++) {
            if (cells.get(i).isEmpty()) {
                continue;
            }
            if (i >= columns.size() || columns.get(i).isEmpty()) {
                throw new InputException(place + " has \"" + cells.get(i) + "\" in column " + (i + 1)
                        + ", which has no heading. Put a value with commas in quotation marks.");
            }
            texts.put(columns.get(i).get(), split(file, columns.get(i).get(), cells.get(i), delimiter));
        }
        String name = texts.getOrDefault(AnalysisOptions.NAME, List.of("")).get(0);
        if (!FOLDER_NAME.matcher(name).matches()) {
            throw new InputException(
                    place + " has the name \"" + name + "\", which cannot name a folder. Give 1 to 100 characters,"
                            + " with no slash and no dot in front.");
        }
        return new Row(name, place, texts);
    }

    private static List<String> split(Path file, Option<?> option, String cell, char delimiter) {
        boolean isFile =
                List.of(ReadOptions.FLATS, ReadOptions.DARKS, ReadOptions.MASK).contains(option);
        Stream<String> parts =
                option.repeats() ? Arrays.stream(cell.split(isFile ? "[|\\n]" : "[|\\s]", -1)) : Stream.of(cell);
        return parts.map(String::strip)
                .filter(part -> !part.isEmpty())
                .map(part -> isFile ? InputListing.beside(file, part) : DecimalComma.read(option, part, delimiter))
                .toList();
    }
}
