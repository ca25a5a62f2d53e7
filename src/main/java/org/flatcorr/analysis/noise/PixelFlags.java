package org.flatcorr.analysis.noise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.measure.noise.PixelSums;
import org.flatcorr.measure.noise.RampMoments;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.noise.PixelFlag;
import org.flatcorr.stats.Spread;

/**
 * Sorts the pixels into ordinary ones and those with a {@link PixelFlag}. Each is compared with the median and the robust
 * spread of its default super-pixel, so the flags depend on no grid or region that the user chose.
 */
final class PixelFlags {
    /** The median and the spread come from about this many pixels. */
    private static final int SAMPLE = 1000;

    /** IPC gives a neighbour far less than this share of a hot pixel's excess. */
    private static final double COUPLED = 0.07;

    /** A pixel that collects nothing keeps less than this share of the dark current, through IPC. */
    private static final double BLIND = 0.25;

    /** The logarithm of the odds from which a pixel switches. */
    private static final double TELEGRAPH = 6;

    /** One stray read makes two switches. */
    private static final int FEWEST_SWITCHES = 3;

    /** A pixel that never moves is stuck if a sound one does so with less than this chance. */
    private static final double STUCK = 1e-7;

    private final PixelSums sums;
    private final RampMoments moments;
    private final DarkSet set;
    private final Geometry geometry;
    private final double sigmas;
    private final Grid tiles;
    private final byte[] flags;

    /** Each tile's median dark current. */
    private final double[] typicalRates;

    PixelFlags(NoisePass pass, DarkSet set, PixelMask given, double sigmas, Workers workers) {
        sums = pass.pixels();
        moments = pass.moments();
        this.set = set;
        this.sigmas = sigmas;
        geometry = set.geometry();
        Region active = geometry.active();
        tiles = new Grid(active, Tiling.pieces(active.width()), Tiling.pieces(active.height()));
        typicalRates = new double[tiles.count()];
        byte[] own = new byte[geometry.width() * geometry.height()];
        Arrays.fill(own, (byte) PixelFlag.REFERENCE.bit());
        workers.forEach(tiles.count(), (tile, worker) -> flagTile(tile, given, own));
        flags = own.clone();
        // Few pixels are hot, and each touches its neighbours, which may be another thread's.
        for (int pixel = 0; pixel < own.length; pixel++) {
            if (PixelFlag.HOT.isIn(own[pixel])) {
                judgeHot(pixel % geometry.width(), pixel / geometry.width());
            }
        }
    }

    private void flagTile(int tile, PixelMask given, byte[] own) {
        Region cell = tiles.cell(tile);
        int stride = (int) (cell.area() / SAMPLE) | 1;
        int[] sample = IntStream.iterate(0, i -> i < cell.area(), i -> i + stride)
                .map(i -> (cell.y() + i / cell.width()) * geometry.width() + cell.x() + i % cell.width())
                .toArray();
        Spread rates =
                Spread.ofFinite(IntStream.of(sample).mapToDouble(sums::rate).toArray());
        // The cube root of a χ² is nearly Gaussian (Wilson and Hilferty).
        Spread roots = Spread.ofFinite(IntStream.of(sample)
                .mapToDouble(pixel -> Math.cbrt(sums.squares(pixel)))
                .toArray());
        int darks = set.darks().size();
        double variance = moments.whiteVariance(Math.pow(roots.median(), 3), 0);
        double rateLimit = sigmas * Math.max(rates.sigma(), Math.sqrt(variance / (moments.leverage() * darks)));
        double rootLimit =
                sigmas * Math.max(roots.sigma(), roots.median() * Math.sqrt(2 / (9 * moments.degrees() * darks)));
        double noisyFrom = Math.pow(roots.median() + rootLimit, 3);
        double stillChance = set.quantum() / Math.sqrt(2 * Math.PI * moments.stepVariance(variance, 0));
        boolean mustMove = !(Math.pow(stillChance, (double) darks * moments.steps()) > STUCK);
        typicalRates[tile] = rates.median();
        for (int y = cell.y(); y < cell.yEnd(); y++) {
            for (int x = cell.x(); x < cell.xEnd(); x++) {
                int pixel = y * geometry.width() + x;
                double rate = sums.rate(pixel);
                // A pixel that lost ramps or parts of them is measured less well.
                double limit = rateLimit * Math.sqrt(darks / sums.rateWeight(pixel));
                // One switch that the fit missed tilts a ramp by up to its size.
                limit += isTelegraph(pixel) ? sums.jump(pixel) / moments.span() : 0;
                int bits = given.isBad(x, y) ? PixelFlag.GIVEN.bit() : 0;
                if (Double.isNaN(rate) || (mustMove && !sums.moved(pixel))) {
                    bits |= PixelFlag.DEAD.bit();
                } else if (rate - rates.median() > limit) {
                    bits |= PixelFlag.HOT.bit() | (isTelegraph(pixel) ? PixelFlag.TELEGRAPH.bit() : 0);
                } else if (isTelegraph(pixel)) {
                    bits |= PixelFlag.TELEGRAPH.bit();
                } else if (sums.squares(pixel) > noisyFrom * Math.sqrt((double) darks / sums.clean(pixel))) {
                    bits |= PixelFlag.NOISY.bit();
                } else if (rates.median() - rate > limit && rate < BLIND * rates.median() + limit) {
                    bits |= PixelFlag.DEAD.bit();
                }
                own[pixel] = (byte) bits;
            }
        }
    }

    private boolean isTelegraph(int pixel) {
        return sums.evidence(pixel) > TELEGRAPH && sums.switches(pixel) >= FEWEST_SWITCHES;
    }

    /** A pixel that is only as hot as IPC from its neighbours makes it loses the flag. Any other marks its neighbours. */
    private void judgeHot(int x, int y) {
        Region around = new Region(x - 1, y - 1, 3, 3).intersect(geometry.active());
        int pixel = y * geometry.width() + x;
        double own = excess(x, y);
        double hottest = 0;
        for (int i = 0; i < around.area(); i++) {
            double other = excess(around.x() + i % around.width(), around.y() + i / around.width());
            hottest = other > hottest ? other : hottest;
        }
        if (own < COUPLED * hottest) {
            flags[pixel] = (byte) ((flags[pixel] & ~PixelFlag.HOT.bit()) | PixelFlag.BESIDE_HOT.bit());
            return;
        }
        for (int i = 0; i < around.area(); i++) {
            int other = (around.y() + i / around.width()) * geometry.width() + around.x() + i % around.width();
            flags[other] = (byte) (flags[other] | (other == pixel ? 0 : PixelFlag.BESIDE_HOT.bit()));
        }
    }

    /** A light-sensitive pixel's dark current above that of those round it, in DN per frame time. */
    double excess(int x, int y) {
        return sums.rate(y * geometry.width() + x) - typicalRates[tiles.indexAt(x, y)];
    }

    int at(int pixel) {
        return flags[pixel];
    }
}
