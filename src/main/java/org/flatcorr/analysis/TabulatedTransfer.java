package org.flatcorr.analysis;

import java.util.Arrays;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Transfer;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.stats.Estimate;

/**
 * S(Q), the signal of a mean charge, from a result's {@link ResponseCurve}. That table's electrons are light times
 * time, I·t = ln(1 + Σa·Q)/Σa (Hirata &amp; Choi 2020, eq. 37, inverted).
 */
final class TabulatedTransfer implements Transfer {
    /** The flats' last frame may lie this fraction beyond the table, which ends at the super-pixels' mean. */
    private static final double OVERRUN = 0.005;

    private final double sumA;
    private final double lastElectrons;
    private final UnivariateFunction signal;
    private final UnivariateFunction gain;

    TabulatedTransfer(ResponseCurve curve, double sumA) {
        this.sumA = sumA;
        double[] electrons = curve.electrons().stream()
                .mapToDouble(Estimate::value)
                .filter(Double::isFinite)
                .toArray();
        double[] gains = curve.gain().stream()
                .mapToDouble(Estimate::value)
                .limit(electrons.length)
                .toArray();
        lastElectrons = electrons[electrons.length - 1];
        signal = new SplineInterpolator().interpolate(electrons, Arrays.copyOf(curve.signal(), electrons.length));
        gain = new SplineInterpolator().interpolate(electrons, gains);
    }

    /** S in DN. Past the table it follows the tangent. */
    @Override
    public double signal(double charge) {
        double inside = inside(charge);
        return signal.value(inside) + (electrons(charge) - inside) / gain.value(inside);
    }

    /**
     * dS/dQ. Past the table it throws an {@link InputException}, since a correlation needs the slope to a part in 10⁴.
     */
    @Override
    public double response(double charge) {
        if (electrons(charge) > (1 + OVERRUN) * lastElectrons) {
            throw new InputException(Text.format(
                    "These frames reach %.0f DN, but the result's response curve is measured only up to %.0f DN. Give"
                            + " earlier frames.",
                    signal(charge), signal.value(lastElectrons)));
        }
        return 1 / (gain.value(inside(charge)) * (1 + sumA * charge));
    }

    private double electrons(double charge) {
        return sumA == 0 ? charge : Math.log1p(sumA * charge) / sumA;
    }

    private double inside(double charge) {
        return Math.max(0, Math.min(lastElectrons, electrons(charge)));
    }
}
