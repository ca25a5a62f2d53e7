package org.flatcorr.analysis.diffusion;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.fit.diffusion.NoiseState;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.stats.Vectors;

/**
 * The pair kernel Φ of the detector and of each super-pixel, from the visible and the infrared shot noise there, with
 * the covariance that both give it. It is solved for the detector's mean. Each super-pixel is one linear step from
 * there, so that its noise makes no bias. See "Method" and "Errors" in docs/diffusion.md.
 */
final class PairMaps {
    private final List<SuperPixelMatch> matches;
    private final List<SuperPixel> superPixels;
    private final double pixels;
    private final Side visible;
    private final Side infrared;
    private final double[] whole;

    /**
     * What one of the two fits adds to Φ and to its errors.
     *
     * @param byState the derivatives of Φ by the {@link NoiseState}
     * @param byValues those by the values of {@link FlatErrors}
     */
    private record Side(FlatErrors errors, FlatNoise.SpanNoise mean, RealMatrix byState, RealMatrix byValues) {
        static Side of(FlatNoise noise, FlatNoise.SpanNoise mean, Function<NoiseState, double[]> pairs) {
            RealMatrix byState = mean.state().derivatives(pairs);
            return new Side(noise.errors(), mean, byState, byState.multiply(FlatNoise.derivatives(mean)));
        }

        /** How far a reading moves Φ from the detector's. */
        double[] shift(FlatNoise.SpanNoise reading) {
            double[] change = reading.state().vector();
            Vectors.addScaled(change, mean.state().vector(), -1);
            return byState.operate(change);
        }

        RealMatrix inPairs(RealMatrix ofValues) {
            return byValues.multiply(ofValues).multiply(byValues.transpose());
        }

        RealMatrix covariance(Map<Integer, Double> shares) {
            return inPairs(errors.ofMean(shares));
        }
    }

    /** For at least one match. */
    PairMaps(List<SuperPixelMatch> matches, FlatNoise ofVisible, FlatNoise ofInfrared) {
        this.matches = matches;
        superPixels = ofVisible.result().superPixels();
        pixels = matches.stream()
                .mapToLong(match -> superPixels.get(match.index()).goodPixels())
                .sum();
        FlatNoise.SpanNoise apparent = SuperPixelMatch.mean(matches, this::share, SuperPixelMatch::visible);
        FlatNoise.SpanNoise held = SuperPixelMatch.mean(matches, this::share, SuperPixelMatch::infrared);
        whole = held.state().pairsFor(apparent.state());
        visible = Side.of(ofVisible, apparent, held.state()::pairsFor);
        infrared = Side.of(ofInfrared, held, state -> state.pairsFor(apparent.state()));
    }

    List<SuperPixelMatch> matches() {
        return matches;
    }

    /** The detector's mean of something, by usable pixels. */
    double mean(ToDoubleFunction<SuperPixelMatch> value) {
        return matches.stream()
                .mapToDouble(match -> share(match) * value.applyAsDouble(match))
                .sum();
    }

    FlatNoise.SpanNoise visible() {
        return visible.mean;
    }

    FlatNoise.SpanNoise infrared() {
        return infrared.mean;
    }

    /** The detector's Φ at the {@link PairKernel#MEASURED} lags. */
    double[] pairs() {
        return whole;
    }

    double[] pairs(SuperPixelMatch match) {
        double[] pairs = whole.clone();
        Vectors.addScaled(pairs, visible.shift(match.visible()), 1);
        Vectors.addScaled(pairs, infrared.shift(match.infrared()), 1);
        return pairs;
    }

    /** The covariance that the visible flats give the detector's Φ. */
    RealMatrix visibleCovariance() {
        Map<Integer, Double> shares = new TreeMap<>();
        matches.forEach(match -> shares.put(match.index(), share(match)));
        return visible.covariance(shares);
    }

    /** That which the infrared result's statistical errors give it. */
    RealMatrix infraredCovariance() {
        return infrared.covariance(infraredShares());
    }

    /** The share of each infrared super-pixel in the detector's mean. */
    Map<Integer, Double> infraredShares() {
        Map<Integer, Double> shares = new TreeMap<>();
        matches.forEach(match ->
                match.shares().forEach((other, part) -> shares.merge(other, part * share(match), Double::sum)));
        return shares;
    }

    /** That which the systematic errors of both give it. */
    RealMatrix systematic() {
        return visible.inPairs(visible.errors.systematic()).add(infrared.inPairs(infrared.errors.systematic()));
    }

    /** The covariance of a super-pixel's Φ, from both statistical errors. */
    RealMatrix covariance(SuperPixelMatch match) {
        return visible.covariance(Map.of(match.index(), 1.0)).add(infrared.covariance(match.shares()));
    }

    /** The covariance that a relative error of the infrared gain alone gives Φ. */
    RealMatrix ofInfraredGain(double error) {
        return infrared.byValues
                .getColumnVector(0)
                .mapMultiply(error * error)
                .outerProduct(infrared.byValues.getColumnVector(0));
    }

    private double share(SuperPixelMatch match) {
        return superPixels.get(match.index()).goodPixels() / pixels;
    }
}
