package org.flatcorr.io.read.find;

import java.io.File;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.store.ReadWarnings;
import org.flatcorr.io.read.store.Refusal;

/** Joins files of one frame each into ramps, by the numbers in their names. */
final class ReadSeries {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");
    private static final Pattern TELEDYNE = Pattern.compile("(?is)(.*_R\\d+)_M(\\d{1,9})_N(\\d{1,9})(\\D*)");
    private static final Pattern READ_WORD =
            Pattern.compile("(?is)(.*[^a-z]|)(read|rd|frame|frm|samp|sample|group|grp|ndr|n)[ _.-]?");

    /** One file, and its place in its ramp. Only Teledyne's names have groups. */
    private record Read(StoredRamp image, long group, long number) {}

    /** A file's name as numbers, and the text around them in lower case. */
    private record Name(List<String> texts, List<Long> numbers) {
        static Name of(String path) {
            List<String> texts = new ArrayList<>();
            List<Long> numbers = new ArrayList<>();
            int start = Math.max(path.lastIndexOf('/'), path.lastIndexOf(File.separatorChar)) + 1;
            Matcher number = NUMBER.matcher(path).region(start, path.length());
            int end = start;
            for (; number.find(); end = number.end()) {
                texts.add(path.substring(end, number.start()).toLowerCase(Locale.ROOT));
                numbers.add(Long.parseLong(number.group()));
            }
            texts.add(path.substring(end).toLowerCase(Locale.ROOT));
            texts.add(path.substring(0, start));
            return new Name(texts, numbers);
        }
    }

    private ReadSeries() {}

    static boolean isTeledyne(StoredRamp image) {
        return TELEDYNE.matcher(image.name()).matches();
    }

    /** The ramps that the images make up. An image that belongs with no other is given back as it is. */
    static List<StoredRamp> join(List<StoredRamp> images, ReadWarnings warnings) {
        Map<String, List<Read>> series = new LinkedHashMap<>();
        Map<List<String>, List<StoredRamp>> namedAlike = new LinkedHashMap<>();
        for (StoredRamp image : images) {
            Matcher name = TELEDYNE.matcher(image.name());
            if (name.matches()) {
                series.computeIfAbsent(Name.of(name.group(1) + name.group(4)).toString(), unused -> new ArrayList<>())
                        .add(new Read(image, Long.parseLong(name.group(2)), Long.parseLong(name.group(3))));
            } else {
                namedAlike
                        .computeIfAbsent(Name.of(image.name()).texts(), unused -> new ArrayList<>())
                        .add(image);
            }
        }
        namedAlike.values().forEach(alike -> sortOut(alike, series));
        List<StoredRamp> ramps = new ArrayList<>();
        for (List<Read> reads : series.values()) {
            reads.sort(Comparator.comparingLong(Read::group).thenComparingLong(Read::number));
            // Files that are numbered on through several ramps show each reset in their times.
            int start = 0;
            for (int i = 1; i <= reads.size(); i++) {
                if (i == reads.size() || startsAgain(reads.get(start), reads.get(i - 1), reads.get(i))) {
                    ramps.add(i - start == 1 ? reads.get(start).image : ramp(reads.subList(start, i), warnings));
                    start = i;
                }
            }
        }
        return ramps;
    }

    private static boolean startsAgain(Read first, Read previous, Read read) {
        return !isTeledyne(read.image)
                && seconds(read) < seconds(previous)
                && seconds(read) <= 1.02 * seconds(first)
                && seconds(first) < seconds(previous);
    }

    /** The read number is the last that varies and follows a word such as "read", or else the last that varies. */
    private static void sortOut(List<StoredRamp> images, Map<String, List<Read>> series) {
        List<Name> names = images.stream().map(image -> Name.of(image.name())).toList();
        Name first = names.get(0);
        List<Integer> varying = IntStream.range(0, first.numbers.size())
                .filter(i ->
                        names.stream().anyMatch(name -> !name.numbers.get(i).equals(first.numbers.get(i))))
                .boxed()
                .toList();
        int field = varying.stream()
                .filter(i -> READ_WORD.matcher(first.texts.get(i)).matches())
                .reduce((earlier, later) -> later)
                .orElse(varying.isEmpty() ? -1 : varying.get(varying.size() - 1));
        for (int i = 0; i < images.size(); i++) {
            List<Long> others = new ArrayList<>(names.get(i).numbers);
            long number = field < 0 ? 0 : others.remove(field);
            series.computeIfAbsent(first.texts + " " + others, unused -> new ArrayList<>())
                    .add(new Read(images.get(i), 0, number));
        }
    }

    private static StoredRamp ramp(List<Read> reads, ReadWarnings warnings) {
        StoredRamp first = reads.get(0).image;
        for (int i = 1; i < reads.size(); i++) {
            Read read = reads.get(i);
            Read previous = reads.get(i - 1);
            if (!read.image.size().equals(first.size())) {
                throw Refusal.unusable(
                                "its size " + read.image.size() + " differs from the " + first.size() + " of "
                                        + first.name() + ", the first read of its ramp",
                                "Give the files of one detector")
                        .about(read.image.name());
            }
            if (read.group == previous.group && read.number == previous.number) {
                throw Refusal.unusable(
                                "it is the same read of the same exposure as " + previous.image.name(),
                                "Give each file once")
                        .about(read.image.name());
            }
        }
        String name = first.name() + " (first of " + reads.size() + " files)";
        return new StoredRamp(
                name,
                "file per read (" + first.layout() + ")",
                first.width(),
                first.height(),
                reads.stream().map(read -> read.image.frames().get(0)).toList(),
                Timing.once(() -> timing(name, reads, warnings)),
                first.readout(),
                OptionalDouble.empty(),
                first.exposure());
    }

    private static Timing timing(String name, List<Read> reads, ReadWarnings warnings) {
        double[] seconds = reads.stream().mapToDouble(ReadSeries::seconds).toArray();
        if (Timing.tellApart(seconds)) {
            return Timing.ofSeconds(seconds);
        }
        for (int i = 1; i < reads.size(); i++) {
            Read read = reads.get(i);
            Read previous = reads.get(i - 1);
            boolean follows = read.group == previous.group
                    ? read.number == previous.number + 1
                    : read.group == previous.group + 1 && read.number == reads.get(0).number;
            if (!follows) {
                throw Refusal.unusable(
                        "a read is missing between " + previous.image.name() + " and " + read.image.name()
                                + ", and no INTTIME gives the times",
                        "Add the file, or give the times with --read-pattern");
            }
        }
        Read last = reads.get(reads.size() - 1);
        if (last.group != reads.get(0).group && last.number != reads.get(0).number) {
            warnings.add(
                    name,
                    "no INTTIME gives the times, so no frames are taken as dropped between groups. If some were,"
                            + " give --read-pattern");
        }
        if (!isTeledyne(last.image)) {
            warnings.add(
                    name,
                    "taken as evenly spaced reads of one ramp, by the numbers in the file names alone. Frames with a"
                            + " reset between them would give wrong results");
        }
        return Timing.even(reads.size());
    }

    private static double seconds(Read read) {
        return read.image.seconds().orElse(Double.NaN);
    }
}
