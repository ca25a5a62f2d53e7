package org.flatcorr.simulate.readout;

import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.settings.Clocking;

/**
 * Adds the {@link Trailing} to one row. It acts on the same charge as the IPC, so the two add up to one lopsided
 * kernel. An instance is for one thread.
 */
final class RowTrailer {
    private final Trailing trailing;
    private final boolean isAlongX;
    private final Region active;
    private final Region field;
    private final int margin;
    private final float[] meanCharges;

    /** For each place along the fast axis, the step to the pixel read just before; 0 for a channel's first pixel. */
    private final int[] stepsBack;

    RowTrailer(Trailing trailing, Clocking clocking, Region field) {
        this.trailing = trailing;
        this.field = field;
        isAlongX = clocking.isAlongX();
        active = clocking.geometry().active();
        margin = active.x() - field.x();
        meanCharges = new float[field.width()];
        int width = clocking.channelWidth();
        stepsBack = new int[width * clocking.geometry().channels()];
        for (int place = 0; place < stepsBack.length; place++) {
            boolean backwards = clocking.isBackwards(place / width);
            boolean isFirst = place % width == (backwards ? width - 1 : 0);
            stepsBack[place] = isFirst ? 0 : backwards ? 1 : -1;
        }
    }

    /**
     * Adds what the light-sensitive pixels of the array's row {@code y} take to the start of {@code out}.
     *
     * @param charge the field's row before, the row itself and the row after
     */
    void add(float[][] charge, int y, Couplings couplings, float[] out) {
        if (trailing.slow() != 0 || trailing.growth() != 0) {
            addSlow(charge, y, couplings, out);
        }
        if (trailing.fast() != 0) {
            addFast(charge, y, out);
        }
        if (trailing.lopsided().largestMagnitude() != 0) {
            addLopsided(charge, out);
        }
    }

    private void addLopsided(float[][] charge, float[] out) {
        for (int dy = -1; dy <= 1; dy++) {
            for (int dx = -1; dx <= 1; dx++) {
                float share = (float) trailing.lopsided().at(dx, dy);
                float[] source = charge[1 - dy];
                for (int i = 0; i < active.width(); i++) {
                    out[i] += share * (source[i + margin - dx] - charge[1][i + margin]);
                }
            }
        }
    }

    private void addSlow(float[][] charge, int y, Couplings couplings, float[] out) {
        if (trailing.growth() != 0) {
            couplings.fillMeanCharges(y - field.y(), meanCharges);
        }
        for (int i = 0; i < active.width(); i++) {
            int x = i + margin;
            float before = isAlongX ? charge[0][x] : charge[1][x - 1];
            out[i] += (float) ((trailing.slow() + trailing.growth() * meanCharges[x]) * (before - charge[1][x]));
        }
    }

    private void addFast(float[][] charge, int y, float[] out) {
        for (int i = 0; i < active.width(); i++) {
            int x = i + margin;
            float before = isAlongX ? charge[1][x + stepsBack[active.x() + i]] : charge[1 + stepsBack[y]][x];
            out[i] += (float) (trailing.fast() * (before - charge[1][x]));
        }
    }
}
