package org.flatcorr.analysis.correct;

import org.flatcorr.base.Rows;

/**
 * Turns raw values into the signal that a linear detector would show. All values are in DN and rise with the charge. A
 * row is that of the light-sensitive pixels. Any thread may call it.
 */
interface Linearizer {
    /**
     * A curve is trusted this far past the signal that the flats reached, if they did not saturate. Their own brighter
     * pixels lay there, and the slope of a real curve changes by about 1% over it.
     */
    float REACH = 1.1f;

    /** Puts one row's linear signal since the reset in {@code out}. */
    interface RowCurves {
        void linearize(float[] raw, float[] out);
    }

    /** The curves of the array's row {@code y}, for pixels whose raw value at the reset was {@code zero}. */
    RowCurves row(int y, float[] zero);

    /** The highest raw value that can be trusted in each of those pixels. */
    float[] limits(int y, float[] zero);

    /** These curves, trusted up to {@code signal} DN since the reset. */
    default Linearizer saturatingAt(float signal) {
        Linearizer curves = this;
        return new Linearizer() {
            @Override
            public RowCurves row(int y, float[] zero) {
                return curves.row(y, zero);
            }

            @Override
            public float[] limits(int y, float[] zero) {
                float[] limits = new float[zero.length];
                Rows.scale(limits, 1, zero, signal, zero.length);
                return limits;
            }
        };
    }
}
