package org.flatcorr.stats;

import org.flatcorr.base.Text;

/** A value with its standard error, which is NaN where it is not known. */
public record Estimate(double value, double error) {
    /** How many errors the value lies above {@code truth}. */
    public double pull(double truth) {
        return (value - truth) / error;
    }

    /** Value ± error, with the error to two figures and the value to the same place. */
    @Override
    public String toString() {
        if (!(error > 0) || Double.isInfinite(error)) {
            return Text.format("%.5g", value);
        }
        int places = 1 - (int) Math.floor(Math.log10(error));
        if (places > 7) {
            int exponent = (int) Math.floor(Math.log10(Math.max(Math.abs(value), error)));
            double unit = Math.pow(10, exponent);
            int digits = Math.min(7, places + exponent);
            return Text.format("(%." + digits + "f ± %." + digits + "f)e%d", value / unit, error / unit, exponent);
        }
        String number = "%." + Math.max(0, places) + "f";
        return Text.format(number + " ± " + number, value, error);
    }
}
