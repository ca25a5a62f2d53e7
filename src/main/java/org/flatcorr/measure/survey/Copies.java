package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;

/**
 * Recognizes two exposures that have the same noise. Each frame is reduced to one bit a pixel: whether the ramp bends
 * upwards there more than that of the next pixel. No offset, scale, reference correction or linearization changes most
 * of those bits, while two true exposures agree in half of them. The frames of a copy need not have the same numbers.
 */
final class Copies {
    /** The most pixels that are compared. */
    private static final int BITS = 1024;

    /** A frame tells nothing with fewer pixels in which both exposures have noise. With these, chance agrees to ±5%. */
    private static final int FEWEST_BITS = 100;

    /** Two frames are the same if they agree, or disagree, in this share of the bits. Their noise then correlates by 0.8. */
    private static final double AGREEMENT = 0.8;

    /** This many frames of each exposure are sought among all of the other's. */
    private static final int PROBES = 4;

    private final String name;

    /** For each frame that has one before and after it: the bits, and which of them are known. */
    private final long[][] signs;

    private final long[][] known;

    private Copies(LightCurve curve) {
        RampSample sample = curve.sample();
        name = curve.ramp().name();
        int count = Math.max(0, curve.ramp().frames() - sample.first() - 1);
        int pixels = Math.min(BITS, sample.pixels() - 1);
        signs = new long[count][(pixels + Long.SIZE - 1) / Long.SIZE];
        known = new long[count][(pixels + Long.SIZE - 1) / Long.SIZE];
        double[] bends = new double[pixels + 1];
        for (int k = 0; k < count; k++) {
            int frame = sample.first() + 1 + k;
            double ratio = curve.duration(frame, frame + 1) / curve.duration(frame - 1, frame);
            Arrays.setAll(bends, p -> sample.signal(p, frame, frame + 1) - ratio * sample.signal(p, frame - 1, frame));
            for (int p = 0; p < pixels; p++) {
                double gap = bends[p + 1] - bends[p];
                signs[k][p / Long.SIZE] |= gap > 0 ? 1L << p : 0;
                known[k][p / Long.SIZE] |= Math.abs(gap) > 0 ? 1L << p : 0;
            }
        }
    }

    /** Refuses an exposure that is given twice, under any name and in any form. */
    static void refuse(List<LightCurve> exposures) {
        List<Copies> all = exposures.stream().map(Copies::new).toList();
        for (int i = 1; i < all.size(); i++) {
            Copies later = all.get(i);
            for (int j = 0; j < i; j++) {
                Copies earlier = all.get(j);
                boolean same = haveTheSameSteps(
                        exposures.get(i).sample(), exposures.get(j).sample());
                if (same || later.isFoundIn(earlier) || earlier.isFoundIn(later)) {
                    throw new InputException((later.name.equals(earlier.name)
                                    ? later.name + " is given twice"
                                    : later.name + " is a copy of " + earlier.name
                                            + (same ? "" : ", trimmed or processed"))
                            + ". The same exposure twice has the same noise, which is what is measured. Give each once"
                            + (same ? "." : ", and raw."));
                }
            }
        }
    }

    /** The test for a plain copy, which works for the shortest ramps and the smallest arrays too. */
    private static boolean haveTheSameSteps(RampSample one, RampSample other) {
        boolean varies = false;
        for (int frame = 2; frame <= Math.min(one.ramp().frames(), other.ramp().frames()); frame++) {
            for (int pixel = 0; pixel < one.pixels(); pixel++) {
                double step = one.signal(pixel, frame - 1, frame);
                if (Math.abs(step - other.signal(pixel, frame - 1, frame)) > 0) {
                    return false;
                }
                varies |= Math.abs(step - one.signal(Math.max(0, pixel - 1), frame - 1, frame)) > 0;
            }
        }
        return varies;
    }

    private boolean isFoundIn(Copies other) {
        for (int probe = 0; probe < Math.min(PROBES, signs.length); probe++) {
            int own = probe * (signs.length - 1) / Math.max(1, Math.min(PROBES, signs.length) - 1);
            for (int theirs = 0; theirs < other.signs.length; theirs++) {
                if (agreement(own, other, theirs) > AGREEMENT && agreesThroughout(other, theirs - own)) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Fixed patterns bend alike in all exposures where they settle or saturate. So most of the frames that overlap must
     * agree, and they must not agree with frames three further on as well.
     */
    private boolean agreesThroughout(Copies other, int shift) {
        int[] overlap = IntStream.range(Math.max(0, -shift), Math.min(signs.length, other.signs.length - shift))
                .filter(k -> !Double.isNaN(agreement(k, other, k + shift)))
                .toArray();
        long agreeing = Arrays.stream(overlap)
                .filter(k -> agreement(k, other, k + shift) > AGREEMENT)
                .filter(k -> k + 3 >= signs.length || !(agreement(k + 3, other, k + shift) > AGREEMENT))
                .count();
        return agreeing >= 3 && 3 * agreeing > 2L * overlap.length;
    }

    /** The share of bits in which two frames agree, or disagree if that is more; NaN if too few are known. */
    private double agreement(int own, Copies other, int theirs) {
        int both = 0;
        int differing = 0;
        for (int word = 0; word < signs[own].length; word++) {
            long mask = known[own][word] & other.known[theirs][word];
            both += Long.bitCount(mask);
            differing += Long.bitCount(mask & (signs[own][word] ^ other.signs[theirs][word]));
        }
        return both < FEWEST_BITS ? Double.NaN : (double) Math.max(differing, both - differing) / both;
    }
}
