package org.flatcorr.simulate.readout;

import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.numeric.CubicSpline;
import org.flatcorr.simulate.numeric.CurvePoint;
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.ResponseTable;
import org.flatcorr.simulate.settings.Variation.Varied;
import org.flatcorr.simulate.settings.Variations;

/**
 * S = s·L + b·(f(L) − s·L) with L = Q/(γ·g), in place of Hirata &amp; Choi 2020, eq. 7. Here f is a table's spline, s
 * its slope at 0, and b and γ are a pixel's own factors. Below 0, S = s·L. All pixels are held level from the table's
 * end, or from where the most non-linear one would fall again. The arithmetic is in doubles, since the fits notice
 * errors of 1e-5 in the slope.
 */
final class TabulatedCurves implements PixelCurves {
    private static final int SEARCH_STEPS = 1 << 16;

    private final CubicSpline spline;
    private final double firstSlope;
    private final double gain;
    private final FactorMap gains;
    private final FactorMap bends;
    private final Region active;
    private final double end;

    TabulatedCurves(ResponseTable table, double gain, Variations variations, Region active) {
        this.gain = gain;
        this.active = active;
        spline = table.spline();
        firstSlope = spline.point(0).slope();
        gains = variations.of(Varied.GAIN);
        bends = variations.of(Varied.BETA);
        end = bends.largest() > 1 ? turningPoint(table.end()) : table.end();
    }

    @Override
    public CurvePoint point(double charge, int x, int y) {
        double perElectron = 1 / (gain * gains.at(x, y));
        double linear = charge * perElectron;
        double bend = bends.at(x, y);
        if (linear < 0 || linear > end) {
            return new CurvePoint(signal(linear, bend), linear < 0 ? firstSlope * perElectron : 0, 0);
        }
        return new CurvePoint(linear, perElectron, 0)
                .then(new CurvePoint(
                        signal(linear, bend),
                        slope(linear, bend),
                        bend * spline.point(linear).curvature()));
    }

    @Override
    public void apply(float[] charge, int y, float[] out) {
        for (int i = 0; i < active.width(); i++) {
            int x = active.x() + i;
            out[i] = (float) signal(charge[i] / (gain * gains.at(x, y)), bends.at(x, y));
        }
    }

    private double signal(double linear, double bend) {
        double held = linear < end ? linear : end;
        double straight = firstSlope * held;
        return held < 0 ? straight : straight + bend * (spline.value(held) - straight);
    }

    private double slope(double linear, double bend) {
        return firstSlope + bend * (spline.point(linear).slope() - firstSlope);
    }

    private double turningPoint(double tableEnd) {
        int step = 0;
        while (step < SEARCH_STEPS && slope(tableEnd * (step + 1) / SEARCH_STEPS, bends.largest()) > 0) {
            step++;
        }
        return tableEnd * step / SEARCH_STEPS;
    }
}
