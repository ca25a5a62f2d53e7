package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the step in which an exposure's values move: 1 for a converter's plain output, 16 for 12 bits that were shifted
 * left, 1/2 for the mean of two ramps. It looks at differences in time and between pixels, which no offset changes.
 */
final class ValueSteps {
    /** A value is on the lattice within this share of a step, which allows for a scale that was rounded. */
    private static final double SLACK = 0.125;

    /** The share that must be on it. Pixels at a rail need not be. By chance, a quarter of the values are. */
    private static final double MOST = 0.97;

    /** Fewer differences than this show no lattice. */
    private static final int FEWEST = 50;

    /** The step is one of this many smallest differences. Those below it come from the rounding of a scale. */
    private static final int CANDIDATES = 4;

    private static final int PIXELS = 500;
    private static final int STEPS = 3;

    private ValueSteps() {}

    /** The step in DN; 0 if the values are continuous, or have too little noise to tell. */
    static double of(RampSample sample) {
        double[] gaps = IntStream.range(
                        sample.first(),
                        Math.min(sample.first() + STEPS, sample.ramp().frames()))
                .boxed()
                .flatMapToDouble(j -> IntStream.range(1, Math.min(PIXELS, sample.pixels()))
                        .mapToDouble(p -> Math.abs(sample.signal(p, j, j + 1) - sample.signal(p - 1, j, j + 1))))
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        if (gaps.length < FEWEST) {
            return 0;
        }
        double found = 0;
        double candidate = 0;
        for (int i = 0, tried = 0; i < gaps.length && tried < CANDIDATES; i++) {
            if (gaps[i] > candidate * (1 + SLACK / 100)) {
                candidate = gaps[i];
                tried++;
                found = Math.max(found, fitted(gaps, candidate));
            }
        }
        return Math.abs(found / Math.rint(found) - 1) < SLACK / 10 ? Math.rint(found) : found;
    }

    /** The step near {@code guess} of which the rising {@code gaps} are multiples; 0 if there is none. */
    private static double fitted(double[] gaps, double guess) {
        double step = guess;
        double products = 0;
        double squares = 0;
        int on = 0;
        for (double gap : gaps) {
            double multiple = Math.rint(gap / step);
            if (Math.abs(gap / step - multiple) <= SLACK) {
                on += multiple > 0 ? 1 : 0;
                products += multiple * gap;
                squares += multiple * multiple;
                step = squares > 0 ? products / squares : step;
            }
        }
        double slack = SLACK * step;
        long counted = Arrays.stream(gaps).filter(gap -> gap > slack).count();
        return counted >= gaps.length / 2 && on >= MOST * counted ? step : 0;
    }
}
