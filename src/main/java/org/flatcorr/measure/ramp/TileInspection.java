package org.flatcorr.measure.ramp;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.result.MaskCause;
import org.flatcorr.stats.Spread;

/**
 * The look at an exposure before it joins a {@link ContrastChain}. Each tile of the panel is masked, and may be
 * rejected, by its own pixels. Those that are left give the panel's brightness. See "Contrasts" and "Panels" in
 * docs/ramp-fit.md.
 */
final class TileInspection {
    /** Medians are taken over a sample of the tile: one pixel in 32, within these bounds. */
    private static final int MIN_SAMPLE = 63;

    private static final int MAX_SAMPLE = 255;

    /** The weight of a tile that no longer gains signal, in counts per step. It counts only if no other gains any. */
    private static final double LEAST_WEIGHT = 1e-3;

    private final Panel panel;
    private final PlaneParts parts;
    private final ContrastChain chain;
    private final Cube cube;
    private final List<ContrastTotals> totals;
    private final ContrastWorkspace work;
    private final int[][] samples;
    private final double[] brightness;

    /** A tile is rejected in its own element of {@code totals}. */
    TileInspection(Panel panel, ContrastChain chain, Cube cube, List<ContrastTotals> totals, ContrastWorkspace work) {
        this.panel = panel;
        this.chain = chain;
        this.cube = cube;
        this.totals = totals;
        this.work = work;
        parts = panel.parts();
        samples = new int[parts.count()][];
        brightness = new double[parts.count()];
    }

    /** The tiles that are not rejected. */
    int[] left() {
        return IntStream.range(0, parts.count())
                .filter(tile -> totals.get(tile).rejection().isEmpty())
                .toArray();
    }

    /** Masks what is at the converter's limit, and rejects the tiles that have too few pixels or no light. */
    void checkSignal(Role role) {
        int[] railed = JumpFinder.maskRails(panel, cube, role, chain.allowed, chain.clean, work);
        if (role == Role.FLAT) {
            chain.log.lost(panel.area(), chain.clean, MaskCause.RAIL);
        }
        for (int tile : left()) {
            int most = Math.max(MIN_SAMPLE, Math.min(MAX_SAMPLE, parts.cells(tile) / 32));
            samples[tile] = parts.sample(tile, chain.clean, most);
            if (samples[tile].length < MIN_SAMPLE / 4) {
                totals.get(tile)
                        .reject(railed[tile] > ContrastMeter.MIN_PIXELS ? Rejection.SATURATED : Rejection.FEW_PIXELS);
                continue;
            }
            brightness[tile] = role == Role.FLAT ? brightness(tile) : 1;
            if (!(brightness[tile] > 0) || Double.isInfinite(brightness[tile])) {
                totals.get(tile).reject(Rejection.NO_LIGHT);
            }
        }
        maskRejected();
        if (role == Role.FLAT) {
            chain.log.lost(panel.area(), chain.clean, MaskCause.REJECTED);
        }
    }

    /**
     * Then masks the pixels of a flat that respond unlike the rest of their tile, and rejects the tiles that saturate.
     * The flat is to be compared with {@code factor} times the chain.
     */
    void checkResponse(double factor, double spread) {
        ResponseMask mask = new ResponseMask(panel, chain, cube, factor, work);
        for (int tile : left()) {
            ResponseMask.Tally found = mask.update(tile, samples[tile], spread);
            totals.get(tile).usable(found.usable());
            if (found.saturates()) {
                totals.get(tile).reject(Rejection.SATURATED);
            }
        }
        chain.log.lost(panel.area(), chain.responsive, MaskCause.RESPONSE);
        maskRejected();
        chain.log.lost(panel.area(), chain.clean, MaskCause.REJECTED);
    }

    /**
     * How much say each tile has in what the panel shares; none if it is rejected. In a flat it is the signal that the
     * tile still gains in the last step, so that tiles in shadow or in saturation do not count.
     */
    double[] weights(Role role) {
        double[] weights = new double[parts.count()];
        int[] left = left();
        for (int tile : left) {
            weights[tile] = role == Role.FLAT && left.length > 1 ? Math.max(LEAST_WEIGHT, lastStep(tile)) : 1;
        }
        return weights;
    }

    /** ℓ, the exposure's brightness in the panel: the weighted median of the tiles that are left. It is 1 for a dark. */
    double brightness(double[] weights) {
        double total = 0;
        for (double weight : weights) {
            total += weight;
        }
        double median = Double.POSITIVE_INFINITY;
        for (int tile : left()) {
            double notBrighter = 0;
            for (int other = 0; other < weights.length; other++) {
                notBrighter += weights[other] > 0 && brightness[other] <= brightness[tile] ? weights[other] : 0;
            }
            median = notBrighter >= total / 2 ? Math.min(median, brightness[tile]) : median;
        }
        return median;
    }

    /**
     * ℓ in one tile, from the last third of its ramp. Non-linearity and the BFE flatten the fixed pattern of a brighter
     * flat, and the late slope follows that better than the total signal does. Pixels are compared with themselves in
     * the chain, so that their pattern does not blur the median.
     */
    private double brightness(int tile) {
        int from = cube.frames() - Math.max(1, (cube.frames() - 1) / 3);
        IntToDoubleFunction own = ownRise(tile, from);
        if (chain.length() == 0) {
            return median(tile, own);
        }
        IntToDoubleFunction before = chainRise(tile, from);
        return chain.brightness() * median(tile, i -> own.applyAsDouble(i) / Math.max(1, before.applyAsDouble(i)));
    }

    /** A tile's last step, in this flat or in one of the chain's, whichever is least. */
    private double lastStep(int tile) {
        double own = median(tile, ownRise(tile, cube.frames() - 1));
        return chain.length() == 0 ? own : Math.min(own, chain.weight(tile));
    }

    /** A pixel's signal from one frame to the last. */
    private IntToDoubleFunction ownRise(int tile, int from) {
        short[] early = cube.plane(from);
        short[] late = cube.plane(cube.frames());
        double drift = cube.drift(tile, from, cube.frames());
        return i -> late[i] - early[i] - drift;
    }

    /** The same in the chain's sum. */
    private IntToDoubleFunction chainRise(int tile, int from) {
        int to = cube.frames();
        double drift = chain.drift(tile, from, to);
        return i -> chain.total.at(to, i) - chain.total.at(from, i) - drift;
    }

    private double median(int tile, IntToDoubleFunction value) {
        return Spread.over(samples[tile], value).median();
    }

    /** Takes the rejected tiles out of the chain's masks, so that no neighbour pairs with them. */
    private void maskRejected() {
        for (int tile = 0; tile < parts.count(); tile++) {
            if (totals.get(tile).rejection().isPresent()) {
                parts.clear(tile, chain.clean);
                parts.clear(tile, chain.responsive);
            }
        }
    }
}
