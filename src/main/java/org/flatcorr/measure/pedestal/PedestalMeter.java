package org.flatcorr.measure.pedestal;

import java.util.Collections;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.mend.Mending;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Result;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.pedestal.Pedestal;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Measures the {@link Pedestal}: the first sound frame of a dark, or without darks, two frames of the faintest flat
 * traced back to the reset. It reads the whole array, whatever region was characterized.
 *
 * <p>An error δ in the pedestal moves the linear signal L(S) by the fraction δ·(L′(S) − L′(0))/L(S). For a Roman H4RG-10
 * that is up to δ·1.3·10⁻⁵ per DN. Its pedestals scatter by 300 DN, so each pixel needs its own for 0.1%. But one
 * exposure's reset noise does no harm, and nor does rounding to {@link #STEP}.
 */
public final class PedestalMeter {
    /** In counts of a 16-bit converter. Half of it costs 0.04% at most, and leaves about 4 bits of a real pixel. */
    private static final int STEP = 64;

    /** The step is widened until the codes reach this many σ of the pedestals' scatter. */
    private static final double REACH = 6;

    private static final int SAMPLED_ROWS = 16;
    private static final int BAND = 64;

    /** Enough for the fixed-point search of the signal at the first frame, whose error falls several times in each. */
    private static final int ITERATIONS = 10;

    private final Ramp ramp;
    private final int first;
    private final int second;

    private PedestalMeter(Ramp ramp, int first, int second) {
        this.ramp = ramp;
        this.first = first;
        this.second = second;
    }

    /** The result with its pedestal, unless no sampled pixel has a defined value. */
    public static Result addTo(Result result, Mending input, Workers workers) {
        int first = input.firstFrame();
        Ramp flat = Collections.min(input.checks().flats(), Comparator.comparingDouble(LightCurve::rate))
                .ramp();
        Optional<Ramp> dark = input.sound().darks().stream()
                .filter(one -> one.frames() >= first && one.polarity() == flat.polarity())
                .findFirst();
        double finest = STEP / input.digitizer().countsPerDn();
        return dark.flatMap(one -> new PedestalMeter(one, first, first).measure(0, finest, workers))
                .or(() -> ofFlat(flat, input, ResponseCurve.ofDetector(result), finest, workers))
                .map(result::with)
                .orElse(result);
    }

    private static Optional<Pedestal> ofFlat(
            Ramp flat, Mending input, InvertibleResponse curve, double finest, Workers workers) {
        ReadPattern clock = flat.pattern().sinceReset(input.resetFrame());
        int first = input.firstFrame();
        if (first >= flat.frames()) {
            return Optional.empty();
        }
        // A baseline as long as the way back keeps the shot noise from growing. The ramp's second half may saturate.
        int second = first + 1;
        while (clock.time(second) < 2 * clock.time(first) && second < (first + flat.frames()) / 2) {
            second++;
        }
        PedestalMeter meter = new PedestalMeter(flat, first, second);
        double rise = meter.medianRise();
        double early = clock.time(first);
        double late = clock.time(second);
        double signal = rise * early / (late - early);
        for (int i = 0; i < ITERATIONS && curve.isInvertible(); i++) {
            signal += (curve.linear(signal + rise) * early - curve.linear(signal) * late) / (late - early);
        }
        return meter.measure(signal / rise, finest, workers);
    }

    /**
     * Reads the array.
     *
     * @param back the signal of the first frame, as a multiple of the rise from there to the second
     */
    private Optional<Pedestal> measure(double back, double finest, Workers workers) {
        Spread spread = Spread.ofFinite(sample(back));
        if (!Double.isFinite(spread.median())) {
            return Optional.empty();
        }
        double step = Math.max(finest, REACH * spread.sigma() / Pedestal.MIDDLE);
        int sign = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        float median = (float) spread.median();
        float scale = (float) (sign / step);
        int width = ramp.geometry().width();
        int height = ramp.geometry().height();
        byte[] codes = new byte[Math.multiplyExact(width, height)];
        workers.forEach((height + BAND - 1) / BAND, (band, worker) -> {
            int top = band * BAND;
            float[] levels = levels(new Region(0, top, width, Math.min(BAND, height - top)), back);
            for (int i = 0; i < levels.length; i++) {
                codes[top * width + i] = Pedestal.code((levels[i] - median) * scale);
            }
        });
        return Optional.of(new Pedestal(ramp.name(), ramp.polarity(), sign * (double) median, step, width, codes));
    }

    private double medianRise() {
        double[] rises = sample(0);
        Vectors.addScaled(rises, sample(1), -1);
        return Spread.ofFinite(rises).median();
    }

    /** The {@link #levels} of the light-sensitive pixels in a few rows. */
    private double[] sample(double back) {
        Region active = ramp.geometry().active();
        return IntStream.range(0, SAMPLED_ROWS)
                .map(i -> active.y() + (2 * i + 1) * active.height() / (2 * SAMPLED_ROWS))
                .distinct()
                .mapToObj(y -> levels(new Region(active.x(), y, active.width(), 1), back))
                .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(x -> row[x]))
                .toArray();
    }

    /** The values at the reset, negated in a descending ramp; NaN where they are undefined or at a rail. */
    private float[] levels(Region strip, double back) {
        StripReader reader = StripReader.maskingLimits();
        float[] levels = new float[(int) strip.area()];
        reader.read(ramp, first, strip, levels);
        if (back != 0) {
            float[] later = new float[levels.length];
            reader.read(ramp, second, strip, later);
            for (int i = 0; i < levels.length; i++) {
                levels[i] -= (float) back * (later[i] - levels[i]);
            }
        }
        return levels;
    }
}
