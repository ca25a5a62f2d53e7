package org.flatcorr.simulate.readout;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.numeric.CurvePoint;
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.Variation.Varied;
import org.flatcorr.simulate.settings.Variations;

/**
 * S = (Q − b·(β₂Q² + β₃Q³ + …))/(γ·g): Hirata &amp; Choi 2020, eq. 7, with higher orders and with a pixel's own factors
 * b and γ. All pixels are held level from the charge at which the most non-linear one would fall again.
 */
final class PolynomialCurves implements PixelCurves {
    /** In this unit of charge, the coefficients of high orders stay within the range of a float. */
    private static final double UNIT = 0x1p16;

    /** A signal in DN that is out of range whatever the bias. */
    private static final double OUT_OF_RANGE = 0x1p20;

    private static final double SEARCH_STEP = 1.001;

    private final Detector detector;
    private final FactorMap gains;
    private final FactorMap bends;
    private final Region active;
    private final float[] ceiling;

    PolynomialCurves(Detector detector, Variations variations, Region active) {
        this.detector = detector;
        this.active = active;
        gains = variations.of(Varied.GAIN);
        bends = variations.of(Varied.BETA);
        ceiling = new float[active.width()];
        Arrays.fill(ceiling, (float) turningPoint());
    }

    @Override
    public CurvePoint point(double charge, int x, int y) {
        double held = Math.min(charge, ceiling[0]);
        CurvePoint point = point(held, bends.at(x, y), gains.at(x, y));
        return held < charge ? new CurvePoint(point.value(), 0, 0) : point;
    }

    @Override
    public void apply(float[] charge, int y, float[] out) {
        int width = active.width();
        Rows.min(charge, charge, ceiling, width);
        Rows.scale(charge, (float) (1 / UNIT), charge, 0, width);
        Arrays.fill(out, 0, width, 0);
        List<Double> betas = detector.nonLinearity();
        for (int n = betas.size() - 1; n >= 0; n--) {
            Rows.horner(out, (float) (-betas.get(n) * Math.scalb(UNIT, 16 * (n + 1)) / detector.gain()), charge, width);
        }
        for (int x = 0; bends.varies() && x < width; x++) {
            out[x] *= (float) bends.at(active.x() + x, y);
        }
        Rows.horner(out, (float) (UNIT / detector.gain()), charge, width);
        for (int x = 0; gains.varies() && x < width; x++) {
            out[x] /= (float) gains.at(active.x() + x, y);
        }
    }

    private CurvePoint point(double charge, double bend, double gainFactor) {
        List<Double> betas = detector.nonLinearity();
        double second = 0;
        for (int n = betas.size() - 1; n >= 0; n--) {
            second = second * charge + (n + 2) * (n + 1) * betas.get(n);
        }
        double straight = (1 - bend) / detector.gain();
        return new CurvePoint(
                (straight * charge + bend * detector.signal(charge)) / gainFactor,
                (straight + bend * detector.response(charge)) / gainFactor,
                -bend * second / detector.gain() / gainFactor);
    }

    private double turningPoint() {
        double bend = bends.largest();
        double charge = 1;
        while (point(charge * SEARCH_STEP, bend, 1).slope() > 0
                && point(charge, bend, 1).value() < OUT_OF_RANGE) {
            charge *= SEARCH_STEP;
        }
        return charge;
    }
}
