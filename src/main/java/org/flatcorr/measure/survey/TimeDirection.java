package org.flatcorr.measure.survey;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.stats.Spread;

/**
 * Tells a cube that holds its last read first from one whose values fall with charge. Shot noise builds up, so two
 * exposures are most alike pixel by pixel where both are empty, whichever way their values run.
 */
public final class TimeDirection {
    /** The ends of a ramp are compared this share of its length from either end, clear of reset and saturation. */
    private static final double INSET = 0.1;

    /** The first end must be rougher than the last by this factor, and by {@link #SIGMAS} more. */
    private static final double CLEAR = 1.1;

    private static final double SIGMAS = 6;

    private TimeDirection() {}

    /** Whether a flat runs backwards. It is compared with a dark, or with another flat if there is none. */
    public static boolean isReversed(LightCurve flat, List<LightCurve> flats, List<LightCurve> darks) {
        int[] ends = ends(flat);
        LightCurve other = !darks.isEmpty()
                ? darks.get(0)
                : flats.stream()
                        .filter(one -> !one.equals(flat) && ends(one).length > 0)
                        .findFirst()
                        .orElse(flat);
        if (ends.length == 0 || other.equals(flat)) {
            return false;
        }
        int[] others = darks.isEmpty()
                ? ends(other)
                : new int[] {
                    other.sample().first(),
                    (other.sample().first() + other.ramp().frames() + 1) / 2
                };
        double limit = CLEAR + SIGMAS * Math.sqrt(2) * SampleImage.roughnessError(flat.sample());
        // A spoilt frame can make one end look rough or smooth, so the frames next to both ends must agree.
        return IntStream.of(0, 1)
                .allMatch(step -> unlikeness(flat, ends[0] + step, other, others)
                        > limit * Math.max(flat.quantum(), unlikeness(flat, ends[1] - step, other, others)));
    }

    /** The warning for such flats, which are given by name. */
    public static String finding(String names) {
        return names + ": the frames are in reverse order, since the noise is greatest in the first and least in the"
                + " last.";
    }

    private static double unlikeness(LightCurve flat, int frame, LightCurve other, int[] frames) {
        return IntStream.of(frames)
                .mapToDouble(theirs -> SampleImage.above(flat.sample(), frame, other.sample(), theirs)
                        .roughness())
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
    }

    /** Two frames near the ends of the stretch over which a flat moves, either way; none if it hardly does. */
    private static int[] ends(LightCurve flat) {
        int first = flat.sample().first();
        double[] rates = IntStream.range(first, flat.ramp().frames())
                .mapToDouble(j -> flat.rate(j, j + 1))
                .toArray();
        double[] sizes = IntStream.range(1, rates.length - 1)
                .mapToDouble(j -> Spread.of(new double[] {rates[j - 1], rates[j], rates[j + 1]})
                        .median())
                .toArray();
        double top = 0;
        for (double size : sizes) {
            top = Math.abs(size) > Math.abs(top) ? size : top;
        }
        double typical = top;
        int[] moving = IntStream.range(0, rates.length)
                .filter(j -> rates[j] / typical > 0.75 && rates[j] / typical < 1.25)
                .toArray();
        if (moving.length < 3 || Math.abs(typical) * flat.duration(first, first + 1) < SIGMAS * flat.noise()) {
            return new int[0];
        }
        int inset = (int) (INSET * moving.length);
        return new int[] {first + moving[inset], first + moving[moving.length - 1 - inset] + 1};
    }
}
