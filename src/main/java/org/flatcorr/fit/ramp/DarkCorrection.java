package org.flatcorr.fit.ramp;

import java.util.List;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.model.Ipc;
import org.flatcorr.stats.Vectors;

/**
 * What the darks take off the flats' statistics: the noise that lasts from one read to the next. Noise that does not
 * last is measured in the flats themselves. The darks' nested statistics are taken off the flats' nested and own ones
 * per unit of time. Their cross statistics are taken off at zero lag, block by block, as suits 1/f noise. So darks may
 * have any length. See "Statistics" in docs/ramp-fit.md.
 *
 * <p>That takes off the dark current's shot noise too, which belongs to the flats. {@link ComparisonModel} allows for
 * it.
 */
final class DarkCorrection {
    private final RampDesign darks;

    /** For each statistic of the flats: which of the darks' is subtracted, and with what factor. */
    private final int[] source;

    private final double[] factor;

    DarkCorrection(Comparison comparison, RampDesign darks) {
        RampDesign flats = comparison.design();
        this.darks = darks;
        source = new int[flats.size()];
        factor = new double[flats.size()];
        RampDesign.Group nested = nested();
        for (RampDesign.Group group : flats.groups()) {
            if (group.kind() == RampDesign.GroupKind.NESTED || group.kind() == RampDesign.GroupKind.OWN) {
                for (int k = 0; k < group.lags().size(); k++) {
                    source[group.offset() + k] =
                            nested.offset() + nested.lags().indexOf(group.lags().get(k));
                    factor[group.offset() + k] =
                            comparison.meanSlowness() * flats.duration(group) / darks.duration(nested);
                }
            }
        }
        // The tilt has no adjacent statistic to show the flats' own read noise, so the darks' is taken, read by read.
        for (RampDesign.Group tilt : flats.groups(RampDesign.GroupKind.TILT)) {
            RampDesign.Group ofDarks = darks.groups(RampDesign.GroupKind.TILT).get(0);
            source[tilt.offset()] = ofDarks.offset();
            factor[tilt.offset()] = flats.readShare(tilt) / darks.readShare(ofDarks);
        }
        List<RampDesign.Group> blocks = flats.groups(RampDesign.GroupKind.CROSS);
        List<RampDesign.Group> darkBlocks = darks.groups(RampDesign.GroupKind.CROSS);
        for (int k = 0; k < blocks.size(); k++) {
            int index = blocks.get(k).offset() + blocks.get(k).lags().indexOf(RampDesign.STEP_LAGS.get(0));
            source[index] =
                    darkBlocks.get(k * darkBlocks.size() / blocks.size()).offset();
            factor[index] = 1;
        }
    }

    /** The flats' statistics less the darks', each given in the order of its own design. */
    double[] corrected(double[] flatValues, double[] darkValues) {
        double[] values = flatValues.clone();
        for (int i = 0; i < values.length; i++) {
            values[i] -= factor[i] * darkValues[source[i]];
        }
        return values;
    }

    /** The darks' signal in DN per frame time, over the steps of their nested statistics. */
    double rate(double[] steps) {
        return Vectors.sum(steps, 1, steps.length - 1) / darks.duration(nested());
    }

    /** The covariance in DN⁴ that the correction adds for one sample of the darks, given their mean statistics. */
    double[][] covariance(double[] darkValues, double[] pairs) {
        RampDesign.Group adjacent = darks.groups(RampDesign.GroupKind.ADJACENT).get(0);
        double read = Math.max(0, darkValues[adjacent.offset()] / darks.readShare(adjacent));
        double diffusion = Math.max(0, darkValues[nested().offset()] / darks.duration(nested()));
        double[][] own = new DesignCovariance(darks, pairs, Ipc.NONE)
                .of(DesignCovariance.frames(darks.pattern(), diffusion, 0, time -> 1, read));
        double[][] covariance = new double[source.length][source.length];
        for (int i = 0; i < source.length; i++) {
            for (int j = 0; j < source.length; j++) {
                covariance[i][j] = factor[i] * factor[j] * own[source[i]][source[j]];
            }
        }
        return covariance;
    }

    private RampDesign.Group nested() {
        return darks.groups(RampDesign.GroupKind.NESTED).get(0);
    }
}
