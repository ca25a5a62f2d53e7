package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * Flats whose mean ramp is looked at together. Each runs along the response curve at its own pace κ, so that its signal
 * is F(κ·t).
 *
 * @param pattern the times t of the frames, from the reset, on the {@link LampClock}
 * @param paces κ of each flat
 * @param anomaly what a reset anomaly adds to the mean signal of each frame, in DN
 */
public record FlatGroup(ReadPattern pattern, double[] paces, double[] anomaly) {
    private static final int NEWTON_STEPS = 4;

    public double meanPace() {
        return Arrays.stream(paces).sum() / paces.length;
    }

    /** The flats' mean exposure at their last frame. */
    public double reach() {
        return meanPace() * pattern.time(pattern.frames());
    }

    /** The same flats with this much more light. */
    public FlatGroup brighter(double factor) {
        return new FlatGroup(pattern, Vectors.scaled(paces, factor), anomaly);
    }

    /** M(t), the flats' mean signal against time, if they follow this curve. */
    public MeanSignal on(Response curve) {
        return new MeanSignal() {
            @Override
            public double signal(double time) {
                double sum = 0;
                for (double pace : paces) {
                    sum += curve.signal(pace * time);
                }
                return sum / paces.length;
            }

            @Override
            public double slope(double time) {
                double sum = 0;
                for (double pace : paces) {
                    sum += pace * curve.slope(pace * time);
                }
                return sum / paces.length;
            }
        };
    }

    /** The mean signal of a frame since the reset, without the reset anomaly. */
    public double signal(Response curve, int frame) {
        return overReads(frame, on(curve)::signal);
    }

    /** The factor on the light with which the flats gain {@code rise} DN from their first frame to their last. */
    public double lightFor(Response curve, double rise) {
        int last = pattern.frames();
        double wanted = rise - anomaly[last - 1] + anomaly[0];
        double light = 1;
        for (int i = 0; i < NEWTON_STEPS; i++) {
            MeanSignal ramp = brighter(light).on(curve);
            DoubleUnaryOperator growth = time -> time * ramp.slope(time);
            light *= 1
                    + (wanted - overReads(last, ramp::signal) + overReads(1, ramp::signal))
                            / (overReads(last, growth) - overReads(1, growth));
        }
        return light;
    }

    private double overReads(int frame, DoubleUnaryOperator value) {
        double sum = 0;
        for (double read : pattern.reads(frame)) {
            sum += value.applyAsDouble(read);
        }
        return sum / pattern.readCount(frame);
    }
}
