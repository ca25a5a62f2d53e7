package org.flatcorr.stats;

import org.flatcorr.base.Text;

/**
 * A value with its errors.
 *
 * @param error the statistical standard error; NaN where it is not known
 * @param systematic the systematic error; NaN where it was not estimated
 */
public record Estimate(double value, double error, double systematic) {
    /** A value whose systematic error was not estimated. */
    public Estimate(double value, double error) {
        this(value, error, Double.NaN);
    }

    /** How many statistical errors the value lies above {@code truth}. */
    public double pull(double truth) {
        return (value - truth) / error;
    }

    /** Both errors in quadrature, or the statistical one if there is no other. */
    public double total() {
        return Double.isNaN(systematic) ? error : Math.hypot(error, systematic);
    }

    /** The value with its {@link #total} error as the only one. */
    public Estimate withTotalError() {
        return new Estimate(value, total());
    }

    public Estimate withSystematic(double other) {
        return new Estimate(value, error, other);
    }

    public Estimate times(double factor) {
        return new Estimate(value * factor, error * Math.abs(factor), systematic * Math.abs(factor));
    }

    /** Value ± error ± systematic, with the error to two figures and the others to the same place. */
    @Override
    public String toString() {
        if (!(error > 0) || Double.isInfinite(error)) {
            return Text.format("%.5g", value);
        }
        int places = 1 - (int) Math.floor(Math.log10(error));
        if (places > 7) {
            int exponent = (int) Math.floor(Math.log10(Math.max(Math.abs(value), error)));
            return "(" + joined(Math.min(7, places + exponent), Math.pow(10, exponent)) + ")e" + exponent;
        }
        return joined(Math.max(0, places), 1);
    }

    private String joined(int places, double unit) {
        String number = "%." + places + "f";
        return Text.format(number + " ± " + number, value / unit, error / unit)
                + (Double.isNaN(systematic) ? "" : Text.format(" ± " + number, systematic / unit));
    }
}
