package org.flatcorr.simulate.readout;

import org.flatcorr.base.Rows;
import org.flatcorr.model.Ipc;
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.Variation.Varied;

/**
 * Applies the IPC to one row: Qᵢ + Σⱼ αᵢⱼ·(Qⱼ − Qᵢ) over the eight neighbours j (Hirata &amp; Choi 2020, eq. 11). Where
 * the couplings vary, αᵢⱼ is the mean of the two pixels' own, so that charge is conserved and a flat stays flat. An
 * instance is for one thread.
 */
final class RowCoupler {
    private final int margin;
    private final int width;
    private final float[] pairs;
    private final float[] side;
    private final float[][] horizontal;
    private final float[][] vertical;

    /** For rows of {@code width} light-sensitive pixels, with {@code margin} hidden ones at each end. */
    RowCoupler(int margin, int width) {
        this.margin = margin;
        this.width = width;
        int count = width + 2 * margin;
        pairs = new float[count];
        side = new float[count];
        horizontal = new float[3][count];
        vertical = new float[3][count];
    }

    /**
     * Puts the coupled charge of the light-sensitive pixels at the start of {@code out}, which has a row's length.
     *
     * @param charge the row before, the row itself and the row after
     * @param row in the field's coordinates
     */
    void couple(float[][] charge, int row, Couplings couplings, float[] out) {
        if (couplings.vary()) {
            coupleByPixel(charge, row, couplings, out);
        } else {
            convolve(charge, couplings.common(), out);
        }
    }

    private void convolve(float[][] charge, Ipc ipc, float[] out) {
        int count = pairs.length;
        Rows.combine(pairs, 1, charge[0], 1, charge[2], count);
        float own = (float) (1 - 4 * ipc.mean() - 4 * ipc.diagonal());
        Rows.combine(out, own, charge[1], (float) ipc.vertical(), pairs, count);
        Rows.combine(side, (float) ipc.horizontal(), charge[1], (float) ipc.diagonal(), pairs, count);
        System.arraycopy(out, margin, out, 0, width);
        System.arraycopy(side, margin - 1, pairs, 0, width);
        System.arraycopy(side, margin + 1, side, 0, width);
        Rows.add(out, 1, pairs, 1, side, width);
    }

    private void coupleByPixel(float[][] charge, int row, Couplings couplings, float[] out) {
        for (int i = 0; i < 3; i++) {
            couplings.fill(row - 1 + i, horizontal[i], vertical[i]);
        }
        FactorMap factors = couplings.variations().of(Varied.ALPHA_D);
        double diagonal = couplings.detector().ipc().diagonal();
        float[] centre = charge[1];
        float[] h = horizontal[1];
        for (int x = margin; x < margin + width; x++) {
            double own = centre[x];
            double twice = 0;
            for (int step = -1; step <= 1; step += 2) {
                float[] other = charge[1 + step];
                twice += (h[x] + h[x + step]) * (centre[x + step] - own)
                        + (vertical[1][x] + vertical[1 + step][x]) * (other[x] - own);
                if (diagonal != 0) {
                    float here = factors.fieldRow(row)[x];
                    float[] there = factors.fieldRow(row + step);
                    twice += diagonal * (here + there[x - 1]) * (other[x - 1] - own)
                            + diagonal * (here + there[x + 1]) * (other[x + 1] - own);
                }
            }
            out[x - margin] = (float) (own + twice / 2);
        }
    }
}
