package org.flatcorr.measure.bias;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.flatcorr.model.time.ReadPattern;

/**
 * Whether a bend in the darks' mean ramp is charge, released by traps after earlier light. The flats need not share that.
 * Charge has shot noise, and an offset that settles has none.
 */
enum Persistence {
    RULED_OUT,
    POSSIBLE,
    FOUND;

    /** Charge adds more than this variance for each DN, in DN², at any gain under 4 e/DN. */
    private static final double LEAST_SHOT = 0.2;

    /** From how the variance of a step follows its mean. */
    static Persistence in(List<DarkSteps> darks, ReadPattern times) {
        SimpleRegression shot = new SimpleRegression();
        double[] means = new double[times.frames() - 1];
        Arrays.setAll(means, j -> mean(darks.stream().map(DarkSteps::means), j));
        for (int j = 0; j + 2 < means.length; j++) {
            shot.addData(means[j] + means[j + 2], mean(darks.stream().map(DarkSteps::variances), j));
        }
        if (means[0] / times.duration(1, 2)
                < means[means.length - 1] / times.duration(means.length, means.length + 1)) {
            return RULED_OUT;
        }
        // In an uneven pattern the read noise differs between the steps too.
        if (!times.isPeriodic()) {
            return POSSIBLE;
        }
        if (shot.getSlope() > Math.max(LEAST_SHOT, 4 * shot.getSlopeStdErr())) {
            return FOUND;
        }
        return shot.getSlope() + 2 * shot.getSlopeStdErr() < LEAST_SHOT ? RULED_OUT : POSSIBLE;
    }

    /** The darks count alike, however many rows each has. */
    private static double mean(Stream<float[][]> darks, int step) {
        return meanOfFinite(
                darks.mapToDouble(rows -> meanOfFinite(Arrays.stream(rows).mapToDouble(row -> row[step]))));
    }

    private static double meanOfFinite(DoubleStream values) {
        return values.filter(Double::isFinite).average().orElse(Double.NaN);
    }
}
