package org.flatcorr.analysis.correct;

import org.flatcorr.simulate.numeric.Rows;

/**
 * Turns raw values into the signal that a linear detector would show. All values are in DN and rise with the charge. A
 * row is that of the light-sensitive pixels, and {@code y} is in the array's coordinates. Any thread may call it.
 */
interface Linearizer {
    /** Puts the linear signal since the reset in {@code out}, for pixels whose raw value at the reset was {@code zero}. */
    void linearize(int y, float[] raw, float[] zero, float[] out);

    /** Puts in {@code out} the highest raw value that can be trusted; NaN for a pixel that has no calibration. */
    void limits(int y, float[] zero, float[] out);

    /** These curves, trusted up to {@code signal} DN since the reset. */
    default Linearizer saturatingAt(float signal) {
        Linearizer curves = this;
        return new Linearizer() {
            @Override
            public void linearize(int y, float[] raw, float[] zero, float[] out) {
                curves.linearize(y, raw, zero, out);
            }

            @Override
            public void limits(int y, float[] zero, float[] out) {
                Rows.scale(out, 1, zero, signal, zero.length);
            }
        };
    }
}
