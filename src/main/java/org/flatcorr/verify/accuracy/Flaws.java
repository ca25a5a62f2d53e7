package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.flatcorr.base.Text;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.stats.Estimate;

/** The ramp fit on a detector with every flaw at once. */
final class Flaws implements ValidationSection {
    private static final Run RUN = Run.ramp(Scenario.FLAWED, 4);
    private static final double MAX_FRACTION = 0.004;
    private static final int SAMPLES_PER_PARAMETER = 3;

    @Override
    public List<Run> runs() {
        return List.of(RUN);
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        Pooled pooled = results.apply(RUN);
        page.table(
                "Every flaw at once",
                "The ramp fit of 4 flats with a flat pattern, a varying lamp, dead and hot pixels, cosmic rays, stripes,"
                        + " saturation to 0 DN, and more read noise than the darks. Target: within 0.4% of the truth, or "
                        + ValidationPage.limitInWords(Fitted.ALL.size()) + ".",
                "Quantity",
                "Truth",
                "Measured",
                "Off by",
                "Target");
        Quantity centre = Quantities.BFE.at(0, 0);
        for (Quantity quantity : Fitted.ALL) {
            if (!Fitted.BFE.contains(quantity) || quantity.equals(centre)) {
                row(page, pooled, quantity, "");
            }
        }
        List<Quantity> others =
                Fitted.BFE.stream().filter(quantity -> !quantity.equals(centre)).toList();
        row(page, pooled, Fitted.worst(others, pooled::pull), ", the worst of the other 24");
        page.paragraph("The joint χ² of the free parameters about the truth is " + describe(joint(pooled), page)
                + " The fits' own χ² is " + describe(pooled.goodness(), page)
                + " The target for each is p ≥ " + Text.number(ValidationPage.FALSE_ALARM) + ".");
    }

    /** The parameters' correlations are taken from their maps, or left out if those are too small to give them. */
    private static Goodness joint(Pooled pooled) {
        int size = Fitted.FREE.size();
        RealVector pulls = new ArrayRealVector(
                Fitted.FREE.stream().mapToDouble(pooled::pull).toArray());
        double[][] maps = Fitted.FREE.stream().map(pooled::mapPulls).toArray(double[][]::new);
        int count = maps[0].length;
        if (count < SAMPLES_PER_PARAMETER * size) {
            return new Goodness(pulls.dotProduct(pulls), size);
        }
        RealMatrix correlations =
                new PearsonsCorrelation(MatrixUtils.createRealMatrix(maps).transpose()).getCorrelationMatrix();
        // The inverse of an estimated covariance is too large on average, by the inverse of this factor.
        double unbiased = (count - size - 2.0) / (count - 1);
        return new Goodness(
                unbiased * pulls.dotProduct(MatrixUtils.inverse(correlations).operate(pulls)), size);
    }

    private static String describe(Goodness goodness, ValidationPage page) {
        return Text.format(
                "%.1f for %d degrees of freedom, p = %.2g: %s.",
                goodness.chiSquared(),
                goodness.degreesOfFreedom(),
                goodness.probability(),
                page.target(goodness.probability() >= ValidationPage.FALSE_ALARM));
    }

    private static void row(ValidationPage page, Pooled pooled, Quantity quantity, String note) {
        double truth = pooled.truth(quantity);
        Estimate measured = pooled.estimate(quantity);
        double pull = measured.pull(truth);
        page.row(
                ValidationPage.key(quantity) + note,
                ValidationPage.truth(truth),
                measured,
                ValidationPage.distance(measured, truth),
                page.target(Math.abs(pull) <= ValidationPage.limit(Fitted.ALL.size())
                        || Math.abs(measured.value() / truth - 1) <= MAX_FRACTION * pooled.slack()));
    }
}
