package org.flatcorr.simulate.settings;

import org.apache.commons.math3.util.FastMath;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.numeric.CurvePoint;

/**
 * A converter's integral non-linearity: the raw value v becomes v + amplitude·sin(2π·v/period + phase), all in DN. The
 * sine is that of Commons Math, which gives the same bits on every machine.
 */
public record Ripple(double amplitude, double period) {
    static final Syntax<Ripple> SYNTAX = Syntax.of(
            "amplitude,period",
            Ripple::parse,
            ripple -> Text.number(ripple.amplitude) + "," + Text.number(ripple.period));

    /** What a raw value becomes, for a phase in radians. */
    public double value(double raw, double phase) {
        return raw + amplitude * FastMath.sin(waveNumber() * raw + phase);
    }

    /** The {@link #value} with its derivatives. */
    public CurvePoint point(double raw, double phase) {
        double k = waveNumber();
        double value = value(raw, phase);
        return new CurvePoint(value, 1 + amplitude * k * FastMath.cos(k * raw + phase), -k * k * (value - raw));
    }

    private double waveNumber() {
        return 2 * Math.PI / period;
    }

    private static Ripple parse(String text) {
        String[] parts = text.split(",", -1);
        if (parts.length != 2) {
            throw new IllegalArgumentException("expected an amplitude and a period in DN, such as 3,8000");
        }
        Ripple ripple = new Ripple(Syntax.parseReal(parts[0], -1e4, 1e4), Syntax.parseReal(parts[1], 2, 1e6));
        if (Math.abs(ripple.amplitude) * ripple.waveNumber() >= 1) {
            throw new IllegalArgumentException(
                    "the output would fall as the input rises; expected an amplitude below the period over 2 pi");
        }
        return ripple;
    }
}
