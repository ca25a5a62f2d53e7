package org.flatcorr.fit.curve;

import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.ReadPattern;

/**
 * The mean signal since the reset, M(t) = level·(t + b₂t² + b₃t³ + …), with t in frame times.
 *
 * @param level the slope at the reset, in DN per frame
 * @param shape b₂, b₃, …
 */
public record RampCurve(double level, double[] shape) {
    public int order() {
        return shape.length + 1;
    }

    public double signal(double time) {
        double sum = 0;
        for (int n = shape.length - 1; n >= 0; n--) {
            sum = (sum + shape[n]) * time;
        }
        return level * time * (1 + sum);
    }

    public double slope(double time) {
        double sum = 0;
        for (int n = shape.length - 1; n >= 0; n--) {
            sum = (sum + (n + 2) * shape[n]) * time;
        }
        return level * (1 + sum);
    }

    /** The mean over the reads of one frame, indexed from 0. */
    public double signal(ReadPattern sinceReset, int frame) {
        double sum = 0;
        for (double read : sinceReset.reads(frame + 1)) {
            sum += signal(read);
        }
        return sum / sinceReset.readCount(frame + 1);
    }

    /** The c_n of S = L + c₂L² + c₃L³ + …, where L = level·t. */
    public double coefficient(int n) {
        return shape[n - 2] / Math.pow(level, n - 1);
    }

    /** The all-order model of a detector whose mean ramp this is. The detector's own non-linearity is not used. */
    public AllOrderModel model(Detector detector, ReadPattern sinceReset) {
        double current = detector.chargePerFrame();
        return new AllOrderModel(
                detector,
                time -> slope(time) * Math.exp(-detector.sumA() * current * time) / current,
                sinceReset,
                Kernel.MEASURED_RADIUS);
    }
}
