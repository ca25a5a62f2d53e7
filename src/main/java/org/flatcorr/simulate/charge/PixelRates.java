package org.flatcorr.simulate.charge;

import org.flatcorr.base.Rows;

/** The mean charge that reaches each pixel of the field in each step of one exposure, before the BFE. */
public final class PixelRates {
    private final ExposureLight light;
    private final double length;
    private final float[][] start;
    private final float[][] drifting;

    /**
     * For steps of {@code length} frame times, counted from 0 at the first reset.
     *
     * @param start the charge of a step, under the light at the first reset
     * @param drifting the part of {@code start} that is light; not read without a drift
     */
    PixelRates(ExposureLight light, double length, float[][] start, float[][] drifting) {
        this.light = light;
        this.length = length;
        this.start = start;
        this.drifting = drifting;
    }

    int width() {
        return start[0].length;
    }

    int height() {
        return start.length;
    }

    /** The charge of an ordinary pixel. */
    double typical(long step) {
        return light.between(step * length, (step + 1) * length).total() * length;
    }

    /** One row, which must not be changed. It may be put in {@code spare}. */
    float[] row(int y, long step, float[] spare) {
        if (light.drift() == 0) {
            return start[y];
        }
        Rows.combine(spare, 1, start[y], (float) (light.drift() * (step + 0.5) * length), drifting[y], width());
        return spare;
    }
}
