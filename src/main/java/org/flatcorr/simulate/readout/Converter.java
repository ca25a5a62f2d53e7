package org.flatcorr.simulate.readout;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.simulate.numeric.CurvePoint;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.Clocking;
import org.flatcorr.simulate.settings.LabOptions;
import org.flatcorr.simulate.settings.Ripple;
import org.flatcorr.simulate.settings.SimulationOptions;

/** The analogue-to-digital converters, one for each channel: a {@link Ripple} if any, then rounding to 16 bits with codes that may be uneven. */
public final class Converter {
    private static final int TOP = SimulationOptions.MAX_DN;

    private final Clocking clocking;
    private final Polarity polarity;
    private final int saturated;
    private final Optional<Ripple> ripple;
    private final double spread;
    private final double[] phases;

    /** For each channel and code, how far its upper edge lies from where it should, in DN; empty for even codes. */
    private final float[][] edges;

    Converter(OptionValues values, Clocking clocking, Deviates random) {
        this.clocking = clocking;
        polarity = values.get(SimulationOptions.POLARITY);
        saturated = values.find(SimulationOptions.SATURATED_VALUE).orElse(polarity == Polarity.ASCENDING ? TOP : 0);
        ripple = values.find(SimulationOptions.CONVERTER_RIPPLE);
        spread = ripple.isEmpty()
                ? 0
                : Math.toRadians(
                        values.find(SimulationOptions.RIPPLE_PHASE_SPREAD).orElse(360.0));
        if (values.has(SimulationOptions.RIPPLE_PHASE_SPREAD) && ripple.isEmpty()) {
            throw new InputException("Option ripple-phase-spread needs a ripple. Give converter-ripple too.");
        }
        Deviates draws = random.branch(Deviates.Purpose.RIPPLE);
        phases = IntStream.range(0, clocking.geometry().channels())
                .mapToDouble(channel -> spread == 0 ? 0 : spread * (draws.uniform(channel) - 0.5))
                .toArray();
        double scatter = values.find(LabOptions.CODE_WIDTHS).orElse(0.0) * Detector.PERCENT;
        edges = IntStream.range(0, scatter > 0 ? phases.length : 0)
                .mapToObj(channel -> edges(
                        scatter, random.branch(Deviates.Purpose.CODE_EDGES).branch(channel)))
                .toArray(float[][]::new);
    }

    /** Each edge moves by itself, so the widths scatter √2 times as much, and their errors do not add up. */
    private static float[] edges(double scatter, Deviates random) {
        float[] shifts = new float[TOP + 1];
        random.gaussians(shifts);
        for (int code = 0; code <= TOP; code++) {
            shifts[code] = (float) Math.max(-0.5, Math.min(0.5, shifts[code] * scatter / Math.sqrt(2)));
        }
        return shifts;
    }

    /** The width in DN of a code from 1 on, counted in the direction of rising charge. */
    public double codeWidth(int channel, int code) {
        return edges.length == 0 ? 1 : 1.0 + edges[channel][code] - edges[channel][code - 1];
    }

    public Polarity polarity() {
        return polarity;
    }

    /** The ripple's phase in each channel, in radians; empty without a ripple. */
    public List<Double> ripplePhases() {
        return ripple.isPresent() ? Arrays.stream(phases).boxed().toList() : List.of();
    }

    public boolean differsBetweenChannels() {
        return spread > 0 && phases.length > 1;
    }

    /** What a pixel's converter makes of a raw value in DN, before rounding. */
    CurvePoint point(double raw, int x, int y) {
        return ripple.isPresent() ? ripple.get().point(raw, phases[clocking.channel(x, y)]) : new CurvePoint(raw, 1, 0);
    }

    /** Stores the raw values of row {@code y} in {@code frame} as unsigned integers. It may change {@code raw}. */
    void digitize(float[] raw, int y, short[] frame) {
        int width = clocking.geometry().width();
        if (ripple.isPresent()) {
            for (int x = 0; x < width; x++) {
                raw[x] = (float) ripple.get().value(raw[x], phases[clocking.channel(x, y)]);
            }
        }
        for (int x = 0; edges.length > 0 && x < width; x++) {
            int below = (int) raw[x];
            if (raw[x] >= 0 && below < TOP) {
                raw[x] -= edges[clocking.channel(x, y)][below];
            }
        }
        int flip = polarity == Polarity.ASCENDING ? 0 : TOP;
        int offset = y * width;
        for (int x = 0; x < width; x++) {
            int level = (int) (raw[x] + 0.5f);
            frame[offset + x] = (short) (level >= TOP ? saturated : (level & ~(level >> 31)) ^ flip);
        }
    }
}
