package org.flatcorr.analysis.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.quantity.Quantities;

/**
 * The forward IPC kernel of each light-sensitive pixel. Two pixels are coupled by the mean of their α, so each gives
 * the other the same share. None goes to a reference pixel, and each kernel sums to 1. Any number of threads may use it.
 */
public final class PixelCouplings {
    private static final List<Lag> LAGS = Lag.within(1);

    private final Geometry geometry;
    private final PixelMap horizontal;
    private final PixelMap vertical;

    /** The basic fit does not measure it. */
    private final Optional<PixelMap> diagonal;

    public PixelCouplings(DetectorCalibration calibration) {
        geometry = calibration.geometry();
        horizontal = calibration.map(Quantities.ALPHA_H);
        vertical = calibration.map(Quantities.ALPHA_V);
        diagonal = Optional.of(Quantities.ALPHA_D).filter(calibration::has).map(calibration::map);
    }

    /**
     * The kernels of row y of the array: by lag, with dx the faster, and then by light-sensitive column. Each is the share
     * of the signal of (x, y) that appears at (x + dx, y + dy).
     */
    public float[][] row(int y) {
        Region active = geometry.active();
        float[][] shares = new float[LAGS.size()][active.width()];
        float[] centre = shares[LAGS.size() / 2];
        Arrays.fill(centre, 1);
        float[] here = new float[geometry.width()];
        float[] there = new float[geometry.width()];
        for (int k = 0; k < LAGS.size(); k++) {
            Lag lag = LAGS.get(k);
            Optional<PixelMap> alpha = map(lag);
            if (alpha.isPresent()) {
                alpha.get().row(y, here);
                alpha.get().row(y + lag.dy(), there);
                for (int i = 0; i < centre.length; i++) {
                    int x = active.x() + i;
                    if (active.contains(x + lag.dx(), y + lag.dy())) {
                        shares[k][i] = (float) (Detector.PERCENT / 2 * (here[x] + there[x + lag.dx()]));
                        centre[i] -= shares[k][i];
                    }
                }
            }
        }
        return shares;
    }

    private Optional<PixelMap> map(Lag lag) {
        if (lag.dx() != 0) {
            return lag.dy() == 0 ? Optional.of(horizontal) : diagonal;
        }
        return lag.dy() == 0 ? Optional.empty() : Optional.of(vertical);
    }
}
