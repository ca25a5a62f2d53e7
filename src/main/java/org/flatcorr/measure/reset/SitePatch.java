package org.flatcorr.measure.reset;

import org.flatcorr.model.Lag;

/**
 * The signal in and around one site, above the background. That is taken to be a level for each row plus a level for
 * each column, each from four pixels just beyond the site's reach. So stripes, the offsets of channels and alternating
 * columns all cancel, along either axis, and no reference pixels are needed.
 */
final class SitePatch {
    /**
     * A pixel that is further than this many times the noise from the median of the four is left out. That matches the
     * clipping of the sites, so that warm pixels which escape both raise the background as they raise the neighbours.
     */
    private static final double WILD_SIGMA = 6;

    private static final int[] DX = SiteSums.LAGS.stream().mapToInt(Lag::dx).toArray();
    private static final int[] DY = SiteSums.LAGS.stream().mapToInt(Lag::dy).toArray();

    private final StepImage image;
    private final int periodX;
    private final int periodY;
    private final int reach;
    private final int near;
    private final int farX;
    private final int farY;
    private final float wild;
    private final float[] rowLevels;
    private final float[] columnLevels;

    SitePatch(StepImage image, ResetLattice lattice) {
        this.image = image;
        periodX = lattice.periodX();
        periodY = lattice.periodY();
        reach = lattice.reach();
        near = reach + 1;
        farX = Math.min(near + 1, lattice.periodX() - near);
        farY = Math.min(near + 1, lattice.periodY() - near);
        wild = (float) (WILD_SIGMA * lattice.noise());
        rowLevels = new float[2 * farY + 1];
        columnLevels = new float[2 * reach + 1];
    }

    /** Another peak within this distance along x, and {@link #clearanceY} along y, reaches a pixel that is used here. */
    int clearanceX() {
        return Math.min(farX + reach, periodX - 1);
    }

    int clearanceY() {
        return Math.min(farY + reach, periodY - 1);
    }

    /** Writes the signals at the {@link SiteSums#LAGS} from {@code out[from]} on, and tells whether all are defined. */
    boolean measure(int site, float[] out, int from) {
        int stride = image.stride();
        for (int dy = -farY; dy <= farY; dy++) {
            int middle = site + dy * stride;
            rowLevels[farY + dy] = level(
                    image.at(middle - farX), image.at(middle - near), image.at(middle + near), image.at(middle + farX));
        }
        for (int dx = -reach; dx <= reach; dx++) {
            int middle = site + dx;
            columnLevels[reach + dx] = level(
                    aboveRow(middle, -farY), aboveRow(middle, -near), aboveRow(middle, near), aboveRow(middle, farY));
        }
        float sum = 0;
        for (int lag = 0; lag < DX.length; lag++) {
            boolean reached = lag < SiteSums.CORE || reach > 1;
            out[from + lag] = reached ? aboveRow(site + DX[lag], DY[lag]) - columnLevels[reach + DX[lag]] : 0;
            sum += out[from + lag];
        }
        return !Float.isNaN(sum);
    }

    private float aboveRow(int index, int dy) {
        return image.at(index + dy * image.stride()) - rowLevels[farY + dy];
    }

    /** The mean of those that are defined and not wild. */
    private float level(float a, float b, float c, float d) {
        float mean = 0.25f * (a + b + c + d);
        float half = wild / 2;
        return Math.abs(a - mean) <= half
                        && Math.abs(b - mean) <= half
                        && Math.abs(c - mean) <= half
                        && Math.abs(d - mean) <= half
                ? mean
                : carefulLevel(new float[] {a, b, c, d});
    }

    private float carefulLevel(float[] values) {
        int count = 0;
        for (float value : values) {
            if (!Float.isNaN(value)) {
                int place = count++;
                for (; place > 0 && values[place - 1] > value; place--) {
                    values[place] = values[place - 1];
                }
                values[place] = value;
            }
        }
        float median = count == 0 ? Float.NaN : (values[(count - 1) / 2] + values[count / 2]) / 2;
        float sum = 0;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (Math.abs(values[i] - median) <= wild) {
                sum += values[i];
                kept++;
            }
        }
        return kept == 0 ? median : sum / kept;
    }
}
