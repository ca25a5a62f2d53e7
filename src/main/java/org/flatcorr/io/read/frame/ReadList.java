package org.flatcorr.io.read.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Syntax;

/** The reads that one frame averages, as text: {@code 5}, {@code 5-8}, or several of those with a separator. */
public final class ReadList {
    private ReadList() {}

    /** The clock values; an {@link IllegalArgumentException} if the text is not such a list. */
    static double[] parse(String text, String separator) {
        List<Double> reads = new ArrayList<>();
        for (String part : text.split(Pattern.quote(separator), -1)) {
            int dash = part.indexOf('-', 1);
            double first = Syntax.parseReal(dash < 0 ? part : part.substring(0, dash), 0, 1e9);
            double last = dash < 0 ? first : Syntax.parseReal(part.substring(dash + 1), first, 1e9);
            checkCount(reads.size() + last - first + 1);
            for (int i = 0; first + i <= last + 1e-9; i++) {
                reads.add(first + i);
            }
        }
        return reads.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** Parses each frame's list, keeping their total within the limit. */
    public static double[][] parseAll(List<String> frames, String separator) {
        double[][] reads = new double[frames.size()][];
        long total = 0;
        for (int frame = 0; frame < reads.length; frame++) {
            reads[frame] = parse(frames.get(frame), separator);
            total += reads[frame].length;
            checkCount((double) total);
        }
        return reads;
    }

    /** A whole pattern, as {@code 1,2-3,4+6}. */
    public static ReadPattern parsePattern(String text) {
        return ReadPattern.of(parseAll(List.of(text.split(",", -1)), "+"));
    }

    public static String print(ReadPattern pattern) {
        return IntStream.rangeClosed(1, pattern.frames())
                .mapToObj(frame -> print(pattern.reads(frame)))
                .collect(Collectors.joining(","));
    }

    private static String print(double[] reads) {
        boolean consecutive = IntStream.range(1, reads.length).allMatch(i -> reads[i] == reads[0] + i);
        return reads.length > 1 && consecutive
                ? Text.number(reads[0]) + "-" + Text.number(reads[reads.length - 1])
                : Arrays.stream(reads).mapToObj(Text::number).collect(Collectors.joining("+"));
    }

    private static void checkCount(double count) {
        if (count > Limits.READS) {
            throw new IllegalArgumentException("more than " + Limits.READS + " reads");
        }
    }
}
