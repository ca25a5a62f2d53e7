package org.flatcorr.analysis.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.analysis.noise.RegionTallies.Tallied;
import org.flatcorr.fit.noise.StripeFit;
import org.flatcorr.fit.noise.Variances;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * The values that come from single pixels, for the detector and each super-pixel. A noise is the root of the mean variance
 * of the ordinary pixels. Its error joins their scatter with the error of what they all share.
 */
final class PixelColumns {
    /** A scatter in % of the dark current is reported if the current stands this many σ above 0. */
    private static final double SIGMAS = 5;

    private final NoisePass pass;
    private final PixelVariances variances;
    private final NoiseUnits calibration;
    private final List<RegionTallies> cells;
    private final RegionTallies all;
    private final int darks;
    private final int sign;
    private final double levelError;
    private final double resetError;
    private final double rateVariance;
    private final double localRateVariance;
    private final double offsetVariance;
    private final List<Column> columns = new ArrayList<>();

    PixelColumns(
            NoisePass pass,
            DarkSet set,
            PixelVariances variances,
            List<RegionTallies> cells,
            Optional<StripeFit> stripes,
            NoiseUnits calibration) {
        this.pass = pass;
        this.variances = variances;
        this.cells = cells;
        this.calibration = calibration;
        all = RegionTallies.sum(cells);
        darks = set.darks().size();
        sign = set.polarity() == Polarity.ASCENDING ? 1 : -1;
        levelError = stripes.map(StripeFit::levelVarianceError).orElse(0.0);
        // The slow part of the alternating columns, about twice their amplitude, is drawn once for each channel and
        // dark.
        double slow = stripes.map(fit -> 2 * fit.columns().value())
                .filter(Double::isFinite)
                .orElse(0.0);
        resetError = slow * Math.sqrt(2.0 / (pass.order().channels() * (darks - 1)));
        rateVariance = pass.trends().rateVariance();
        localRateVariance = pass.trends().localRateVariance();
        // A few darks may agree by chance, so their level varies by at least as much as it does between two frames.
        offsetVariance = Math.max(
                StatUtils.variance(pass.trends().offsets()),
                stripes.map(StripeFit::frameVariance).orElse(0.0)
                        / pass.moments().stepVariance(1, 0));
    }

    List<Column> columns() {
        add(NoiseQuantities.CDS_NOISE, some -> noise(some, Tallied.CDS, levelError));
        add(NoiseQuantities.READ_NOISE, this::readNoise);
        add(NoiseQuantities.RESET_NOISE, some -> noise(some, Tallied.RESET, resetError));
        add(NoiseQuantities.TOTAL_NOISE, some -> noise(some, Tallied.TOTAL, totalError()));
        add(NoiseQuantities.DARK_CURRENT, this::darkCurrent);
        add(
                NoiseQuantities.BIAS,
                some -> widened(some.of(Tallied.BIAS).estimate().times(sign), Math.sqrt(offsetVariance / darks)));
        add(NoiseQuantities.HOT_PIXELS, some -> share(some.of(Tallied.IS_HOT)));
        add(NoiseQuantities.DEAD_PIXELS, some -> share(some.of(Tallied.IS_DEAD)));
        add(NoiseQuantities.NOISY_PIXELS, some -> share(some.of(Tallied.IS_NOISY)));
        if (pass.moments().steps() + 1 >= NoisePass.TELEGRAPH_FRAMES) {
            add(NoiseQuantities.TELEGRAPH_PIXELS, some -> share(some.of(Tallied.IS_TELEGRAPH)));
        }
        addScatters();
        addFlagged();
        return columns;
    }

    private static Estimate noise(RegionTallies some, Tallied kind, double sharedError) {
        return Variances.root(widened(some.of(kind).estimate(), sharedError));
    }

    private Estimate readNoise(RegionTallies some) {
        // The walk that all pixels take has an error too, which the scatter of the pixels' own solutions includes.
        double ofWalk = Math.sqrt(Math.max(
                0, (all.of(Tallied.READ_ALONE).variance() - all.of(Tallied.READ).variance()) / all.ordinary()));
        return noise(some, Tallied.READ, Math.hypot(ofWalk, variances.notWhiteError()));
    }

    /** The part of the slopes' variance that all pixels share has only as many degrees of freedom as there are darks. */
    private double totalError() {
        // Stripes that are finer than a super-pixel add about as much again as its own drift.
        return Math.hypot(rateVariance, 2 * localRateVariance)
                * Math.pow(pass.moments().span(), 2)
                * Math.sqrt(2.0 / (darks - 1));
    }

    private Estimate darkCurrent(RegionTallies some) {
        Estimate mean = some.of(Tallied.RATE).estimate();
        double shared = rateVariance / darks;
        // The scatter between darks holds the noise of the pixels too.
        double variance = some.equals(all)
                ? Math.max(mean.error() * mean.error(), shared)
                : Math.max(mean.error() * mean.error(), localRateVariance / darks) + shared;
        return new Estimate(mean.value(), Math.sqrt(variance));
    }

    /** In %, with a binomial error that is not 0 for a count of 0. */
    private static Estimate share(ValueTally flagged) {
        double share = flagged.mean();
        double count = flagged.count();
        return new Estimate(share, Math.sqrt(Math.max(share * (1 - share), 1 / count) / count)).times(100);
    }

    /** Each is the variance between the pixels less what their measurement adds. */
    private void addScatters() {
        ValueTally bias = all.of(Tallied.BIAS);
        Estimate ofPixels = all.of(Tallied.BIAS_NOISE).estimate();
        // A few slow stripes make much of the segments' variance.
        double ofSegments = pass.trends().localOffsetVariance() / darks;
        Estimate ofBias = new Estimate(ofPixels.value() + ofSegments, Math.hypot(ofPixels.error(), ofSegments / 4));
        columns.addAll(calibration.columns(NoiseQuantities.BIAS_SCATTER, Variances.root(beyond(bias, ofBias, 2))));
        Estimate current = darkCurrent(all);
        if (current.pull(0) > SIGMAS) {
            Estimate noise = all.of(Tallied.RATE_NOISE).estimate();
            Estimate own = new Estimate(
                    noise.value() - StatUtils.variance(pass.trends().rates()) / darks,
                    Math.hypot(noise.error(), localRateVariance / darks * Math.sqrt(2)));
            Estimate scatter =
                    Variances.root(beyond(all.of(Tallied.RATE), own, 2)).times(100 / current.value());
            addAlone(NoiseQuantities.DARK_CURRENT_SCATTER, widened(scatter, scatter.value() / current.pull(0)));
        }
        ValueTally read = all.of(Tallied.READ);
        // The relative variance of a pixel's variance, as of a χ². It is known to about a hundredth of itself.
        double chance = 2 * all.of(Tallied.READ_DEGREES).mean() / pass.moments().degrees();
        double byChance = chance * Math.pow(read.mean() + variances.takenFromRead(), 2);
        Estimate spread = beyond(read, new Estimate(byChance, byChance / 100), 2 + 6 * chance);
        addAlone(
                NoiseQuantities.READ_NOISE_SCATTER,
                Variances.root(spread.times(1 / (4 * (1 + chance) * read.mean() * read.mean())))
                        .times(100));
        Estimate reference = widened(all.of(Tallied.REFERENCE_READ).estimate(), variances.notWhiteError());
        addAlone(NoiseQuantities.REFERENCE_NOISE_RATIO, Variances.root(reference.times(1 / read.mean())));
    }

    /** {@code spread} is the variance of the values' squares over their variance squared: 2 for a Gaussian. */
    private static Estimate beyond(ValueTally values, Estimate noise, double spread) {
        return new Estimate(
                values.variance() - noise.value(),
                Math.hypot(values.variance() * Math.sqrt(spread / values.count()), noise.error()));
    }

    private void addFlagged() {
        Estimate logHot = all.of(Tallied.LOG_HOT).estimate();
        columns.addAll(calibration.columns(
                NoiseQuantities.HOT_CURRENT, new Estimate(1, logHot.error()).times(Math.exp(logHot.value()))));
        columns.addAll(calibration.columns(
                NoiseQuantities.TELEGRAPH_JUMP, all.of(Tallied.JUMP).estimate()));
        addAlone(
                NoiseQuantities.TELEGRAPH_RATE,
                all.of(Tallied.SWITCHES)
                        .estimate()
                        .times(1 / (darks * pass.moments().span())));
    }

    private static Estimate widened(Estimate estimate, double error) {
        return new Estimate(estimate.value(), Math.hypot(estimate.error(), error));
    }

    private void add(NoiseQuantities.Twins twins, Function<RegionTallies, Estimate> value) {
        Column map = map(twins.dn(), value);
        columns.addAll(calibration.columns(twins, map.detector(), map.values(), map.errors()));
    }

    private void add(Quantity quantity, Function<RegionTallies, Estimate> value) {
        columns.add(map(quantity, value));
    }

    private void addAlone(Quantity quantity, Estimate value) {
        if (Double.isFinite(value.value())) {
            columns.add(Column.withoutMap(quantity, value));
        }
    }

    private Column map(Quantity quantity, Function<RegionTallies, Estimate> value) {
        List<Estimate> estimates = cells.stream()
                .map(cell -> cell.ordinary() > 0 ? value.apply(cell) : new Estimate(Double.NaN, Double.NaN))
                .toList();
        return new Column(
                quantity,
                value.apply(all),
                estimates.stream().mapToDouble(Estimate::value).toArray(),
                estimates.stream().mapToDouble(Estimate::error).toArray());
    }
}
