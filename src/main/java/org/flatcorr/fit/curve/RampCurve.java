package org.flatcorr.fit.curve;

import org.flatcorr.model.time.ReadPattern;

/**
 * The mean signal since the reset, M(t) = rate·(t + b₂t² + b₃t³ + …), with t in frame times.
 *
 * @param rate the slope at the reset, in DN per frame
 * @param shape b₂, b₃, …
 */
public record RampCurve(double rate, double[] shape) implements MeanSignal {
    public int order() {
        return shape.length + 1;
    }

    @Override
    public double signal(double time) {
        double sum = 0;
        for (int n = shape.length - 1; n >= 0; n--) {
            sum = (sum + shape[n]) * time;
        }
        return rate * time * (1 + sum);
    }

    @Override
    public double slope(double time) {
        double sum = 0;
        for (int n = shape.length - 1; n >= 0; n--) {
            sum = (sum + (n + 2) * shape[n]) * time;
        }
        return rate * (1 + sum);
    }

    /** The mean over the reads of one frame, indexed from 0. */
    public double signal(ReadPattern sinceReset, int frame) {
        double sum = 0;
        for (double read : sinceReset.reads(frame + 1)) {
            sum += signal(read);
        }
        return sum / sinceReset.readCount(frame + 1);
    }

    /** The c_n of S = L + c₂L² + c₃L³ + …, where L = rate·t. */
    public double coefficient(int n) {
        return shape[n - 2] / Math.pow(rate, n - 1);
    }
}
