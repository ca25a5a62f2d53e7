package org.flatcorr.simulate.settings;

import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Polarity;

/**
 * The analogue-to-digital converter: 16 bits, rounding to the nearest.
 *
 * @param saturated what is stored for a signal at or past the top of the range
 */
public record Converter(Polarity polarity, int saturated) {
    static final int TOP = 65535;

    public static Converter of(OptionValues values) {
        Polarity polarity = values.get(SimulationOptions.POLARITY);
        int end = polarity == Polarity.ASCENDING ? TOP : 0;
        return new Converter(
                polarity, values.find(SimulationOptions.SATURATED_VALUE).orElse(end));
    }

    /** Stores {@code count} signals in DN, from {@code offset} on, as unsigned integers. */
    public void digitize(float[] signal, int count, short[] out, int offset) {
        int flip = polarity == Polarity.ASCENDING ? 0 : TOP;
        for (int x = 0; x < count; x++) {
            int level = (int) (signal[x] + 0.5f);
            out[offset + x] = (short) (level >= TOP ? saturated : (level & ~(level >> 31)) ^ flip);
        }
    }
}
