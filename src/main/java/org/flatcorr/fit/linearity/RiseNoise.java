package org.flatcorr.fit.linearity;

import org.flatcorr.measure.linearity.StepTimes;

/**
 * The noise of a pixel's ramp, which sets the weights of its steps and how far off the curve they may lie.
 *
 * @param shot the variance that each DN of signal brings, in DN: about 1/gain
 * @param read the variance of one read, in DN²
 */
record RiseNoise(double shot, double read) {
    /** More than any detector has. The fit starts from this, and comes down. */
    static final RiseNoise AMPLE = new RiseNoise(4, 2500);

    /** Ramps without noise are given that of rounding, and of a gain of 1000 e/DN. */
    private static final RiseNoise LEAST = new RiseNoise(1e-3, 1.0 / 12);

    /**
     * Measures the noise from the differences between the rates of steps that are one and two apart. These hold neither the
     * pixel's rate nor a smooth error of its curve. Steps that share a read differ by more read noise, which parts the two.
     */
    static final class RiseMoments {
        private final RiseNoise known;
        private double shotShot;
        private double shotRead;
        private double readRead;
        private double shotSquare;
        private double readSquare;

        /** The differences are weighted by the noise that is {@code known} so far. */
        RiseMoments(RiseNoise known) {
            this.known = known;
        }

        void add(PixelSteps steps, StepTimes times) {
            for (int a = 0; a + 1 < steps.count; a++) {
                int b = Math.min(steps.count - 1, a + 1 + a % 2);
                int i = steps.index[a];
                int j = steps.index[b];
                double p = 1 / times.duration(i);
                double q = 1 / times.duration(j);
                double cross = j == i + 1 ? 2 * p * q : 0;
                double shot = steps.rate
                        * (p * p * times.shotVariance(i)
                                + q * q * times.shotVariance(j)
                                - cross * times.shotCovariance(i));
                double read =
                        p * p * times.readVariance(i) + q * q * times.readVariance(j) - cross * times.readCovariance(i);
                double difference = steps.rate * (steps.relative[a] - steps.relative[b]);
                double expected = known.shot * shot + known.read * read;
                double weight = 1 / (expected * expected);
                shotShot += weight * shot * shot;
                shotRead += weight * shot * read;
                readRead += weight * read * read;
                shotSquare += weight * shot * difference * difference;
                readSquare += weight * read * difference * difference;
            }
        }

        void add(RiseMoments other) {
            shotShot += other.shotShot;
            shotRead += other.shotRead;
            readRead += other.readRead;
            shotSquare += other.shotSquare;
            readSquare += other.readSquare;
        }

        /** The least-squares solution, with neither part below its floor. */
        RiseNoise solve() {
            double free = (readSquare * shotShot - shotSquare * shotRead) / (shotShot * readRead - shotRead * shotRead);
            double read = Math.max(LEAST.read, Double.isFinite(free) ? Math.min(free, readSquare / readRead) : 0);
            return new RiseNoise(Math.max(LEAST.shot, (shotSquare - read * shotRead) / shotShot), read);
        }
    }
}
