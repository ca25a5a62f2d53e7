package org.flatcorr.measure.survey.mend;

import java.util.List;
import java.util.Optional;
import org.flatcorr.measure.survey.DarkLight;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.SampleImage;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Spread;

/**
 * When one flat was empty: its ramp is followed back to the darks' level. See "The reset" in docs/input-checks.md.
 *
 * @param frame the settled frame from which it is followed back
 * @param later a frame some steps after it, before saturation
 * @param height that of {@code frame} above the darks, in DN
 * @param clock the read pattern's clock when the flat was at the darks' level
 * @param doubt how far that may be off, in frame times
 */
record ResetEvidence(LightCurve flat, int frame, int later, double height, double clock, double doubt) {
    /** No time is trusted to better than this, in frame times. A reset anomaly of the flats alone can reach it. */
    private static final double LEAST_DOUBT = 0.2;

    /** The share of the way back that is in doubt. The slope of a Roman H4RG-10 falls by 3% in its first 3,000 DN. */
    private static final double BENDING = 0.03;

    /** How far the bias of two exposures may differ, in DN: after the reference pixels are subtracted, and without. */
    private static final double REFERENCED_BIAS = 20;

    private static final double BARE_BIAS = 100;

    /** The slope and its trend come from two stretches of up to this many steps. */
    private static final int STEPS = 4;

    /** The darks' level is the median of this many at the most. */
    private static final int DARKS = 3;

    private static final double SIGMAS = 4;

    /** None without darks, or if the flat is too short or has no light. */
    static Optional<ResetEvidence> of(LightCurve flat, List<LightCurve> darks, Digitizer digitizer) {
        UsableFrames usable = new UsableFrames(flat, flat.ramp().frames(), 1, digitizer);
        int frame = usable.first();
        int steps = Math.min(STEPS, (usable.last(3) - frame) / 2);
        if (darks.isEmpty() || steps < 1) {
            return Optional.empty();
        }
        int middle = frame + steps;
        int later = middle + steps;
        double leak = Math.max(0, DarkLight.of(darks.get(0)).rate());
        double height = Spread.ofFinite(darks.stream()
                        .limit(DARKS)
                        .mapToDouble(dark ->
                                SampleImage.above(flat.sample(), frame, dark.sample(), nearest(dark, frame))
                                                .level()
                                        - leak * flat.duration(Math.min(frame, nearest(dark, frame)), frame))
                        .toArray())
                .median();
        double early = rate(flat, frame, middle) - leak;
        double trend = (rate(flat, middle, later) - leak - early) / (flat.duration(frame, later) / 2);
        if (!(early > 0) || Double.isNaN(height)) {
            return Optional.empty();
        }
        // The mean slope on the way back is that half-way along it. No response bends upwards, or by a half.
        double lead = (height / early + flat.duration(frame, middle)) / 2;
        double back = height / Math.max(early, Math.min(early - trend * lead, 1.5 * early));
        double bias = flat.sample().hasReferences() ? REFERENCED_BIAS : BARE_BIAS;
        double doubt = Math.max(LEAST_DOUBT, BENDING * Math.abs(back) + (bias + flat.quantum() / 2) / early);
        return Optional.of(new ResetEvidence(
                flat, frame, later, height, flat.ramp().pattern().time(frame) - back, doubt));
    }

    /**
     * Whether the shot noise in the frame speaks for a reset at the clock's value {@code assumed}, and against this one.
     * Charge brings noise, and a bias that differs from the darks' does not. Empty if no other flat is like this one.
     */
    Optional<Boolean> noiseDenies(double assumed, List<LightCurve> flats, List<LightCurve> darks) {
        return new InputChecks(flats, darks)
                .twinOf(flat)
                .filter(other -> other.ramp().frames() >= later)
                .map(other -> {
                    double stepped = SampleImage.of(
                                    flat.sample(),
                                    p -> flat.sample().signal(p, frame, later)
                                            - other.sample().signal(p, frame, later))
                            .roughness();
                    double growth =
                            stepped * stepped / (flat.duration(frame, later) - averaging(frame) - averaging(later));
                    double total = variance(flat, other) / growth;
                    double empty = darks.size() < 2 ? 0 : variance(darks.get(0), darks.get(1)) / growth;
                    double byNoise = flat.ramp().pattern().time(frame) - averaging(frame) - (total - empty);
                    double error = 2 * SampleImage.roughnessError(flat.sample()) * Math.sqrt(2) * total;
                    // One dark does not tell the noise of an empty pixel, so the reset may be later than the noise
                    // says.
                    double miss = darks.size() < 2 ? byNoise - clock : Math.abs(byNoise - clock);
                    return miss > SIGMAS * error && Math.abs(byNoise - assumed) < Math.abs(byNoise - clock);
                });
    }

    /** The variance of the difference between two exposures, at this frame. */
    private double variance(LightCurve one, LightCurve other) {
        return Math.pow(
                SampleImage.above(one.sample(), nearest(one, frame), other.sample(), nearest(other, frame))
                        .roughness(),
                2);
    }

    /** The frame times of shot noise that the averaging of n reads takes from a frame: (n² − 1)/6n. */
    private double averaging(int at) {
        ReadPattern pattern = flat.ramp().pattern();
        double n = pattern.readCount(at);
        return (n * n - 1) / (6 * n);
    }

    private static double rate(LightCurve flat, int from, int to) {
        return SampleImage.change(flat.sample(), from, to).level() / flat.duration(from, to);
    }

    private static int nearest(LightCurve curve, int frame) {
        return Math.max(curve.sample().first(), Math.min(frame, curve.ramp().frames()));
    }
}
