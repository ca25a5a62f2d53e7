package org.flatcorr.io.read.header;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.option.Syntax;

/**
 * Roman's read pattern, which solid-waffle's {@code asdf_to_fits} writes as {@code RDP0001 = '[1]'},
 * {@code RDP0002 = '[2, 3]'} and so on: the reads that each stored plane, or resultant, averages. A frame in front of
 * those is the reset or reference read, which is read 0.
 */
final class RomanReads {
    private RomanReads() {}

    static boolean areListed(HeaderCards cards) {
        return cards.text(keyword(1)).filter(list -> list.startsWith("[")).isPresent();
    }

    /** Whether the first of so many frames is the read at the reset. */
    static boolean startWithResetRead(HeaderCards cards, int frames) {
        return cards.has(HeaderCards.RESULTANTS)
                ? frames > 1 && cards.count(HeaderCards.RESULTANTS) == frames - 1
                : areListed(cards) && cards.has(keyword(frames - 1)) && !cards.has(keyword(frames));
    }

    /** An exposure that was cut short has fewer planes than its pattern lists. */
    static Timing timing(HeaderCards cards, int frames, OptionalDouble frameTime, Consumer<String> warn) {
        boolean resetRead = startWithResetRead(cards, frames);
        int resultants = resetRead ? frames - 1 : frames;
        Timing timing =
                areListed(cards) ? Timing.of(reads(cards, resultants), frameTime) : Timing.even(resultants, frameTime);
        if (!resetRead && cards.has(keyword(frames + 1)) && cards.count(HeaderCards.RESULTANTS) != frames) {
            warn.accept("it has fewer frames than RDP cards, so its first frame is taken for that of RDP0001. If it is"
                    + " the reset or reference read, give --read-pattern, with 0 for that frame");
        }
        return resetRead ? timing.afterResetRead() : timing;
    }

    private static double[][] reads(HeaderCards cards, int resultants) {
        double[][] reads = new double[resultants][];
        long total = 0;
        for (int plane = 0; plane < resultants; plane++) {
            if (!cards.has(keyword(plane + 1))) {
                throw Timing.bad("the read pattern lists " + plane + " of its " + resultants + " planes");
            }
            reads[plane] = parse(cards.word(keyword(plane + 1)), plane + 1);
            total += reads[plane].length;
            Limits.checked(Math.max(1, total), Limits.READS, "reads");
        }
        return reads;
    }

    private static double[] parse(String list, int plane) {
        try {
            // NumPy prints its integers as np.int64(3), and its arrays without commas.
            return Pattern.compile("[\\[\\](),\\s]+")
                    .splitAsStream(list.replaceAll("NP\\.U?INT\\d+", ""))
                    .filter(read -> !read.isEmpty())
                    .mapToDouble(read -> Syntax.parseReal(read, 0, 1e9))
                    .toArray();
        } catch (IllegalArgumentException e) {
            throw Timing.bad("entry " + plane + " of the read pattern is not a list of reads");
        }
    }

    private static String keyword(int plane) {
        return Text.format("RDP%04d", plane);
    }
}
