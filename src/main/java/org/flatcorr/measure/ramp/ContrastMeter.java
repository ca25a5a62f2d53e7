package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.FrameSums;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.stats.Spread;

/**
 * Adds one exposure of one tile to its {@link ContrastChain}: masks it, forms its contrast with the exposures before
 * it, and measures the statistics of that. The steps are those of "Contrasts" in docs/ramp-fit.md.
 */
final class ContrastMeter {
    /** A contrast with fewer pixels is not measured. */
    static final int MIN_PIXELS = 48;

    /** Medians are taken over a sample of the tile: one pixel in 32, within these bounds. */
    private static final int MIN_SAMPLE = 63;

    private static final int MAX_SAMPLE = 255;

    /** In a longer chain the fixed-point scale factor would be too coarse. */
    private static final int MAX_CHAIN = 64;

    /** Jumps add up along a chain, so a new one starts once they have cost this fraction of the pixels. */
    private static final double MAX_LOSS = 0.15;

    private final Tile tile;
    private final ContrastChain chain;
    private final RampDesign design;
    private final Masking masking;
    private final ContrastWorkspace work;
    private final Correlator correlator;
    private final short[] mask;

    /** The exposure's mean under the final mask, by frame number. */
    private final double[] planeMeans;

    ContrastMeter(Tile tile, ContrastChain chain, RampDesign design, Masking masking, ContrastWorkspace work) {
        this.tile = tile;
        this.chain = chain;
        this.design = design;
        this.masking = masking;
        this.work = work;
        correlator = new Correlator(tile.layout(), work.products);
        mask = work.mask.values;
        planeMeans = new double[design.pattern().frames() + 1];
    }

    /**
     * Adds an exposure, or rejects the tile in {@code totals}.
     *
     * @param more whether at least one more exposure is to join the chain
     * @return the mean steps in counts of this flat, and after them those of the flat before it if that one began the
     *     chain. A flat gets its mask from a contrast, so there are none where no contrast was measured, nor for darks.
     */
    List<double[]> add(Role role, Cube cube, boolean more, ContrastTotals totals) {
        List<double[]> ramps = List.of();
        if (totals.rejection().isPresent()) {
            return ramps;
        }
        if (more && isWornOut()) {
            chain.restart();
        }
        if (chain.length() == 0) {
            System.arraycopy(chain.allowed, 0, chain.clean, 0, tile.size());
        }
        int railed = JumpFinder.maskRails(tile, cube, role, chain.allowed, chain.clean, work);
        int[] sample = tile.sample(chain.clean, Math.max(MIN_SAMPLE, Math.min(MAX_SAMPLE, tile.length() / 32)));
        if (sample.length < MIN_SAMPLE / 4) {
            totals.reject(railed > MIN_PIXELS ? Rejection.SATURATED : Rejection.FEW_PIXELS);
            return ramps;
        }
        double brightness = role == Role.FLAT ? brightness(cube, sample) : 1;
        if (!(brightness > 0) || Double.isInfinite(brightness)) {
            totals.reject(Rejection.NO_LIGHT);
            return ramps;
        }
        if (chain.length() == 0) {
            for (int frame = 1; frame <= cube.frames(); frame++) {
                chain.total.add(frame, cube.plane(frame), true, tile.length(), work.staging);
            }
        } else {
            int fixedPoint = (int) Math.round(brightness / chain.brightness() * (1 << FrameSums.FRACTION));
            if (role == Role.FLAT) {
                ResponseMask.Tally found =
                        new ResponseMask(tile, chain, cube, factor(fixedPoint), sample).update(masking.spread(), work);
                totals.usable(found.usable());
                if (found.saturates()) {
                    totals.reject(Rejection.SATURATED);
                    return ramps;
                }
            }
            Optional<ContrastTotals.Contrast> contrast = compare(cube, fixedPoint, more);
            if (contrast.isPresent()) {
                totals.add(contrast.get(), chain);
                ramps = role == Role.FLAT ? ownRamps(cube, more) : ramps;
            }
        }
        chain.joined(cube, brightness);
        return ramps;
    }

    /** Whether the chain is so long, or has lost so many pixels to jumps, that a new one should start. */
    private boolean isWornOut() {
        return chain.length() > 1
                && (chain.length() >= MAX_CHAIN || updateMask() < (1 - MAX_LOSS) * correlator.count(chain.responsive));
    }

    /**
     * ℓ, the brightness of a flat, from the last third of its ramp. Non-linearity and the BFE flatten the fixed pattern
     * of a brighter flat, and the late slope follows that better than the total signal does. Pixels are compared with
     * themselves in the chain, so that their pattern does not blur the median.
     */
    private double brightness(Cube cube, int[] sample) {
        int to = cube.frames();
        int from = to - Math.max(1, (to - 1) / 3);
        short[] early = cube.plane(from);
        short[] late = cube.plane(to);
        double drift = cube.drift(from, to);
        if (chain.length() == 0) {
            return Spread.over(sample, i -> late[i] - early[i] - drift).median();
        }
        double chainDrift = chain.drift(from, to);
        IntToDoubleFunction ratio = i -> (late[i] - early[i] - drift)
                / Math.max(1, chain.total.at(to, i) - chain.total.at(from, i) - chainDrift);
        return chain.brightness() * Spread.over(sample, ratio).median();
    }

    /** The statistics of the exposure less the scaled chain; none if too few pixels are left. */
    private Optional<ContrastTotals.Contrast> compare(Cube cube, int fixedPoint, boolean join) {
        boolean enough = updateMask() >= MIN_PIXELS;
        JumpFinder.Offsets[] offsets = formSteps(cube, fixedPoint, join, enough);
        if (!enough) {
            return Optional.empty();
        }
        int pixels = updateMask();
        double[] pairs = LagTable.of(correlator, work.mask);
        if (pixels < MIN_PIXELS || Arrays.stream(pairs).anyMatch(n -> n < MIN_PIXELS / 4.0)) {
            return Optional.empty();
        }
        double factor = factor(fixedPoint);
        double[] steps = centreSteps(cube, factor, offsets, pixels);
        return Optional.of(new ContrastTotals.Contrast(
                factor, new StepCorrelations(design, tile, pairs, work).measure(), steps, pairs));
    }

    /**
     * Goes up the ramp once, while each frame is in the processor's cache. It forms the contrast, lets the exposure
     * {@code join} the chain's sum, and if {@code wanted} forms the contrast's steps and masks their jumps.
     */
    private JumpFinder.Offsets[] formSteps(Cube cube, int fixedPoint, boolean join, boolean wanted) {
        JumpFinder jumps = new JumpFinder(tile, mask, chain.clean, masking.jumpSigma(), work);
        JumpFinder.Offsets[] offsets = new JumpFinder.Offsets[cube.frames()];
        for (int frame = 1; frame <= cube.frames(); frame++) {
            short[] now = work.frames[frame % 2];
            chain.total.contrast(frame, cube.plane(frame), fixedPoint, now, tile.length(), work.staging);
            if (join) {
                chain.total.add(frame, cube.plane(frame), false, tile.length(), work.staging);
            }
            if (wanted && frame > 1) {
                int step = frame - 1;
                offsets[step] = jumps.step(now, work.frames[step % 2], work.steps[step]);
            }
        }
        return offsets;
    }

    /**
     * Puts the final mask on the contrast's steps, centres them, and gives the mean signal behind each.
     *
     * <p>The variance of a contrast E − f·C goes with the signal E + f²·C. The sum C has just been overwritten, but its
     * mean follows from the contrast's own: f·C = E − (E − f·C).
     */
    private double[] centreSteps(Cube cube, double factor, JumpFinder.Offsets[] offsets, int pixels) {
        DoubleStream.Builder means = DoubleStream.builder();
        planeMeans[1] = (double) correlator.sum(cube.plane(1), mask) / pixels;
        for (int j = 1; j < cube.frames(); j++) {
            Residual step = work.steps[j];
            Shorts.maskedShift(step.values, offsets[j].remaining(), mask, step.values, tile.size());
            step.changed(offsets[j].reach());
            planeMeans[j + 1] = (double) correlator.sum(cube.plane(j + 1), mask) / pixels;
            double exposure = planeMeans[j + 1] - planeMeans[j];
            double contrast =
                    offsets[j].removed() + offsets[j].remaining() + (double) correlator.sum(step.values, mask) / pixels;
            double drift = cube.drift(j, j + 1) + factor * factor * chain.drift(j, j + 1);
            means.add(exposure + factor * (exposure - contrast) - drift);
        }
        return means.build().toArray();
    }

    /** Sets the workspace's mask to the pixels that are responsive and clean, and counts them. */
    private int updateMask() {
        Shorts.and(chain.responsive, chain.clean, mask, tile.size());
        work.mask.changed(1);
        return correlator.count(mask);
    }

    /**
     * The mean steps of the flat whose contrast was just measured, and of a chain of one.
     *
     * @param joined whether the chain's sum already holds the flat
     */
    private List<double[]> ownRamps(Cube cube, boolean joined) {
        int pixels = correlator.count(mask);
        double[] own = meanSteps(cube.frames(), frame -> planeMeans[frame], cube::drift);
        if (chain.length() > 1) {
            return List.of(own);
        }
        long[] sums =
                chain.total.maskedSums(cube.frames(), mask, tile.length(), work.signals, work.lastSteps, work.staging);
        return List.of(
                own,
                meanSteps(
                        cube.frames(),
                        frame -> (double) sums[frame] / pixels - (joined ? planeMeans[frame] : 0),
                        chain::drift));
    }

    /** How much the reference level changes from one frame to another. */
    interface Drift {
        double between(int from, int to);
    }

    /** The steps between the means of successive frames, less the drift of the reference level. */
    static double[] meanSteps(int frames, IntToDoubleFunction frameMean, Drift drift) {
        double[] means = IntStream.rangeClosed(1, frames).mapToDouble(frameMean).toArray();
        double[] steps = new double[frames - 1];
        Arrays.setAll(steps, j -> means[j + 1] - means[j] - drift.between(j + 1, j + 2));
        return steps;
    }

    /** f, the scale on the chain, from its fixed-point form. */
    private static double factor(int fixedPoint) {
        return (double) fixedPoint / (1 << FrameSums.FRACTION);
    }
}
