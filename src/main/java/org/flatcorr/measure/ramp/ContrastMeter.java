package org.flatcorr.measure.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.FrameSums;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.simd.SplitCorrelator;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.result.MaskCause;

/**
 * Adds one exposure of one panel to its {@link ContrastChain}: masks it, forms its contrast with the exposures before
 * it, and measures the statistics of that in each tile. The steps are those of "Contrasts" and "Panels" in
 * docs/ramp-fit.md.
 */
final class ContrastMeter {
    /** A tile with fewer pixels is not measured in a contrast. */
    static final int MIN_PIXELS = 48;

    /** In a longer chain the fixed-point scale factor would be too coarse. */
    private static final int MAX_CHAIN = 64;

    /** Jumps add up along a chain, so a new one starts once they have cost this fraction of the pixels. */
    private static final double MAX_LOSS = 0.15;

    /** A tile with less of its panel's greatest weight is in shadow or saturates, and would look like a halo. */
    private static final double WELL_LIT = 0.6;

    private final Panel panel;
    private final Tile area;
    private final ContrastChain chain;
    private final RampDesign design;
    private final Masking masking;
    private final List<ContrastTotals> totals;
    private final ContrastWorkspace work;
    private final SplitCorrelator correlator;
    private final short[] mask;

    /** What {@link #add} returns. */
    private final List<List<double[]>> ramps;

    /** The statistics of each tile go to its own element of {@code totals}, and so does its rejection. */
    ContrastMeter(
            Panel panel,
            ContrastChain chain,
            RampDesign design,
            Masking masking,
            List<ContrastTotals> totals,
            ContrastWorkspace work) {
        this.panel = panel;
        this.chain = chain;
        this.design = design;
        this.masking = masking;
        this.totals = totals;
        this.work = work;
        area = panel.area();
        correlator = new SplitCorrelator(panel.parts(), work.products);
        mask = work.mask.values;
        ramps = new ArrayList<>(Collections.nCopies(totals.size(), List.of()));
    }

    /**
     * Adds an exposure.
     *
     * @param more whether at least one more exposure is to join the chain
     * @return for each tile, the mean steps in counts of this flat, and after them those of the flat before it if that
     *     one began the chain. A flat gets its mask from a contrast, so there are none where no contrast was measured,
     *     nor for darks.
     */
    List<List<double[]>> add(Role role, Cube cube, boolean more) {
        TileInspection inspection = new TileInspection(panel, chain, cube, totals, work);
        if (inspection.left().length == 0) {
            return ramps;
        }
        if (more && isWornOut()) {
            chain.restart();
        }
        if (chain.length() == 0) {
            System.arraycopy(chain.allowed, 0, chain.clean, 0, area.size());
        }
        inspection.checkSignal(role);
        if (inspection.left().length == 0) {
            return ramps;
        }
        double[] weights = inspection.weights(role);
        double brightness = inspection.brightness(weights);
        if (chain.length() == 0) {
            for (int frame = 1; frame <= cube.frames(); frame++) {
                chain.total.start(frame, cube.plane(frame), area.length());
            }
        } else {
            int fixedPoint = (int) Math.round(brightness / chain.brightness() * (1 << FrameSums.FRACTION));
            if (role == Role.FLAT) {
                inspection.checkResponse(factor(fixedPoint), masking.spread());
            }
            double most = Arrays.stream(weights).max().orElseThrow();
            compare(role, cube, fixedPoint, more, tile -> weights[tile] > WELL_LIT * most);
        }
        chain.joined(cube, brightness, weights);
        return ramps;
    }

    /** Whether the chain is so long, or has lost so many pixels to jumps, that a new one should start. */
    private boolean isWornOut() {
        if (chain.length() < 2) {
            return false;
        }
        return chain.length() >= MAX_CHAIN
                || chain.weightedSum(updateMask())
                        < (1 - MAX_LOSS) * chain.weightedSum(correlator.count(chain.responsive));
    }

    /** Measures the exposure less the scaled chain, in the tiles that have enough pixels left. */
    private void compare(Role role, Cube cube, int fixedPoint, boolean join, IntPredicate wellLit) {
        boolean wanted = tilesWithEnoughPixels().length > 0;
        JumpFinder.Step[][] found = formSteps(role, cube, fixedPoint, join, wanted, wellLit);
        if (role == Role.FLAT) {
            int[] responsive = correlator.count(chain.responsive);
            int[] left = updateMask();
            for (int tile = 0; tile < left.length; tile++) {
                totals.get(tile).keptShare((double) left[tile] / Math.max(1, responsive[tile]));
            }
        }
        if (!wanted) {
            return;
        }
        List<LikeTiles> groups = LikeTiles.group(tilesWithEnoughPixels(), found);
        short[][] uncentred = work.stepValues(cube.frames(), groups.size() > 1);
        for (LikeTiles group : groups) {
            if (groups.size() > 1) {
                updateMask();
                maskAllBut(group.tiles());
            }
            FrameMeans means = new FrameMeans(correlator, cube.frames(), cube::plane, mask);
            double[][] contrasts = centreSteps(group, found, uncentred, means);
            StepCorrelations correlations = new StepCorrelations(design, correlator, work);
            double[][] statistics = correlations.measure();
            Optional<FrameMeans> first = role == Role.FLAT && chain.length() == 1
                    ? Optional.of(new FrameMeans(correlator, cube.frames(), chain.total::first, mask))
                    : Optional.empty();
            double factor = factor(fixedPoint);
            for (int tile : group.tiles()) {
                if (!correlations.hasPairs(tile, MIN_PIXELS / 4)) {
                    continue;
                }
                totals.get(tile).stepVariance(found[found.length / 2][tile].variance() / exposuresOfNoise(fixedPoint));
                double[] signals = signals(tile, cube, factor, means, contrasts[tile]);
                totals.get(tile)
                        .add(
                                new ContrastTotals.Contrast(
                                        factor, statistics[tile], signals, correlations.pairs(tile)),
                                chain);
                if (role == Role.FLAT) {
                    double[] own = means.steps(tile, cube::drift);
                    ramps.set(
                            tile,
                            first.map(other -> List.of(own, other.steps(tile, chain::drift)))
                                    .orElse(List.of(own)));
                }
            }
        }
    }

    /**
     * Goes up the ramp once, while each frame is in the processor's cache. It forms the contrast, lets the exposure
     * {@code join} the chain's sum, and if {@code wanted} forms the contrast's steps and masks their jumps and halos.
     */
    private JumpFinder.Step[][] formSteps(
            Role role, Cube cube, int fixedPoint, boolean join, boolean wanted, IntPredicate wellLit) {
        JumpFinder jumps = new JumpFinder(panel, mask, chain.clean, masking.jumpSigma(), work);
        for (int tile = 0; tile < totals.size(); tile++) {
            jumps.assumeAtLeast(tile, totals.get(tile).leastStepVariance() * exposuresOfNoise(fixedPoint));
        }
        JumpFinder.Step[][] found = new JumpFinder.Step[cube.frames()][];
        for (int frame = 1; frame <= cube.frames(); frame++) {
            short[] now = work.frames[frame % 2];
            chain.total.contrast(frame, cube.plane(frame), fixedPoint, now, area.length(), work.widening);
            if (join) {
                chain.total.add(frame, cube.plane(frame), area.length(), work.widening);
            }
            if (wanted && frame == 1 && role == Role.FLAT) {
                // A hit before the first frame changes the pixel's response for the whole ramp, as a pattern would.
                jumps.step(now, work.zeros, work.steps[1]);
            }
            if (wanted && frame > 1) {
                int step = frame - 1;
                found[step] = jumps.step(now, work.frames[step % 2], work.steps[step]);
                if (jumps.findHalos(now, work.frames[step % 2], work.steps[step], found[step], wellLit)) {
                    note(role, MaskCause.JUMP);
                    jumps.maskHalos();
                    note(role, MaskCause.HALO);
                    found[step] = jumps.step(now, work.frames[step % 2], work.steps[step]);
                }
            }
        }
        note(role, MaskCause.JUMP);
        return found;
    }

    private void note(Role role, MaskCause cause) {
        if (role == Role.FLAT) {
            chain.log.lost(area, chain.clean, cause);
        }
    }

    /**
     * Sets the workspace's steps to those of a group of tiles, centred and under the final mask.
     *
     * @return the mean that the contrast had, by tile and then by step from 1
     */
    private double[][] centreSteps(LikeTiles group, JumpFinder.Step[][] found, short[][] uncentred, FrameMeans means) {
        double[][] contrasts = new double[totals.size()][found.length];
        for (int j = 1; j < found.length; j++) {
            Residual step = work.steps[j];
            LikeTiles.Centring centring = group.centring(found[j]);
            work.shorts.maskedShift(panel.parts(), uncentred[j], centring.byTile(), mask, step.values);
            step.changed(centring.reach());
            long[] sums = correlator.sum(step.values, mask);
            for (int tile : group.tiles()) {
                contrasts[tile][j] =
                        found[j][tile].removed() + centring.byTile()[tile] + (double) sums[tile] / means.pixels(tile);
            }
        }
        return contrasts;
    }

    /**
     * The mean signal behind each step of a tile's contrast.
     *
     * <p>The variance of a contrast E − f·C goes with the signal E + f²·C. The sum C has just been overwritten, but its
     * mean follows from the contrast's own: f·C = E − (E − f·C).
     */
    private double[] signals(int tile, Cube cube, double factor, FrameMeans means, double[] contrast) {
        double[] signals = new double[cube.frames() - 1];
        for (int j = 1; j < cube.frames(); j++) {
            double exposure = means.mean(tile, j + 1) - means.mean(tile, j);
            double drift = cube.drift(tile, j, j + 1) + factor * factor * chain.drift(tile, j, j + 1);
            signals[j - 1] = exposure + factor * (exposure - contrast[j]) - drift;
        }
        return signals;
    }

    /** Updates the mask, and takes the tiles with too few pixels out of it. It gives the others. */
    private int[] tilesWithEnoughPixels() {
        int[] pixels = updateMask();
        int[] enough = IntStream.range(0, pixels.length)
                .filter(tile -> pixels[tile] >= MIN_PIXELS)
                .toArray();
        maskAllBut(Arrays.stream(enough).boxed().toList());
        return enough;
    }

    /** Sets the workspace's mask to the pixels that are responsive and clean, and counts them by tile. */
    private int[] updateMask() {
        Shorts.and(chain.responsive, chain.clean, mask, area.size());
        work.mask.changed(1);
        return correlator.count(mask);
    }

    private void maskAllBut(List<Integer> tiles) {
        for (int tile = 0; tiles.size() < totals.size() && tile < totals.size(); tile++) {
            if (!tiles.contains(tile)) {
                panel.parts().clear(tile, mask);
            }
        }
    }

    /** 1 + f²n: the variance of the contrast over that of one exposure. */
    private double exposuresOfNoise(int fixedPoint) {
        return 1 + Math.pow(factor(fixedPoint), 2) * chain.length();
    }

    /** f, the scale on the chain, from its fixed-point form. */
    private static double factor(int fixedPoint) {
        return (double) fixedPoint / (1 << FrameSums.FRACTION);
    }
}
