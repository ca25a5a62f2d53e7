package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.FrameSums;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/** Adds one exposure after another to the {@link ContrastChain}s of tiles. An instance is for one thread. */
public final class RampProbe {
    private static final int MIN_PIXELS = 48;
    private static final int MAX_SAMPLE = 255;
    private static final int MIN_SAMPLE = 63;

    /** In a longer chain the fixed-point scale factor would be too coarse. */
    private static final int MAX_CHAIN = 64;

    /** Jumps add up along a chain, so a new one starts once they have cost this fraction of the pixels. */
    private static final double MAX_LOSS = 0.15;

    private final Masking masking;
    private final Correlator correlator;
    private final JumpFinder jumps;
    private final StepCorrelations correlations;
    private final Residual[] steps;
    private final Residual mask;
    private final FrameSums.Scratch scratch;
    private final int[][] rises;
    private final short[][] contrast;
    private final short[] flags;
    private final short[] zeros;

    public RampProbe(Masking masking, int frames, int largestSize) {
        this.masking = masking;
        correlator = new Correlator(largestSize);
        jumps = new JumpFinder(largestSize, correlator, masking.jumpSigma());
        correlations = new StepCorrelations(largestSize, correlator);
        steps = new Residual[frames - 1];
        // Only a step and the one before it need their boxes at once, and less memory is faster.
        short[][] boxes = new short[2][largestSize];
        Arrays.setAll(steps, j -> new Residual(boxes[j % 2]));
        scratch = new FrameSums.Scratch(largestSize);
        mask = new Residual(largestSize);
        contrast = new short[2][largestSize];
        rises = new int[2][largestSize];
        flags = new short[largestSize];
        zeros = new short[largestSize];
    }

    /** Prepares a chain for a tile's flats. The outermost lit pixels lack a lit neighbour, and are left out. */
    public void start(Tile tile, ContrastChain chain, RampDesign design) {
        Region active = masking.active();
        tile.mask(
                new Region(active.x() + 1, active.y() + 1, active.width() - 2, active.height() - 2),
                masking.bad(),
                chain.allowed);
        chain.usable = 0;
        chain.reset(design);
    }

    /** Adds a flat; {@code more} says whether at least one more is to come. */
    public void addFlat(Tile tile, ContrastChain chain, RampDesign design, Cube cube, boolean more) {
        int[] sample = prepare(tile, chain, cube, true, more);
        if (chain.rejection.isPresent()) {
            return;
        }
        double level = level(chain, cube, sample);
        if (!(level > 0) || Double.isInfinite(level)) {
            chain.rejection = Optional.of(Rejection.NO_LIGHT);
            return;
        }
        if (chain.length == 0) {
            begin(tile, chain, cube);
        } else {
            int fixedPoint = fixedPoint(level / chain.level());
            ResponseMask.update(tile, chain, cube, factor(fixedPoint), sample, masking.spread(), rises);
            compare(tile, chain, design, cube, fixedPoint, more);
        }
        chain.joined(level);
    }

    /** Adds a dark, under the flats' response mask. */
    public void addDark(Tile tile, ContrastChain chain, RampDesign design, Cube cube, boolean more) {
        prepare(tile, chain, cube, false, more);
        if (chain.rejection.isPresent()) {
            return;
        }
        if (chain.length == 0) {
            begin(tile, chain, cube);
        } else {
            compare(tile, chain, design, cube, fixedPoint(1 / chain.level()), more);
        }
        chain.joined(1);
    }

    /** Starts a new chain if it is time, masks the exposure's rails, and gives a sample of the pixels that are left. */
    private int[] prepare(Tile tile, ContrastChain chain, Cube cube, boolean lit, boolean more) {
        if (chain.rejection.isPresent()) {
            return new int[0];
        }
        correlator.use(tile);
        if (chain.length > 1
                && more
                && (chain.length >= MAX_CHAIN
                        || survivors(tile, chain) < (1 - MAX_LOSS) * correlator.count(chain.responsive))) {
            chain.length = 0;
        }
        if (chain.length == 0) {
            System.arraycopy(chain.allowed, 0, chain.clean, 0, tile.size());
        }
        int railed = maskRails(tile, chain, cube, lit);
        int[] sample = tile.sample(chain.clean, Math.max(MIN_SAMPLE, Math.min(MAX_SAMPLE, tile.length() / 32)));
        if (sample.length < MIN_SAMPLE / 4) {
            chain.rejection = Optional.of(railed > MIN_PIXELS ? Rejection.SATURATED : Rejection.FEW_PIXELS);
        }
        return sample;
    }

    private static int fixedPoint(double factor) {
        return (int) Math.round(factor * (1 << FrameSums.FRACTION));
    }

    private static double factor(int fixedPoint) {
        return (double) fixedPoint / (1 << FrameSums.FRACTION);
    }

    /**
     * The brightness of a flat, from the last third of its ramp. Non-linearity and the BFE flatten the fixed pattern of
     * a brighter flat, and the late slope follows that better than the total signal does.
     */
    private static double level(ContrastChain chain, Cube cube, int[] sample) {
        int to = cube.planes().length - 1;
        int from = to - Math.max(1, to / 3);
        short[] early = cube.planes()[from];
        short[] late = cube.planes()[to];
        double drift = cube.reference()[to] - cube.reference()[from];
        if (chain.length == 0) {
            return Spread.over(sample, i -> late[i] - early[i] - drift).median();
        }
        double chainDrift = chain.referenceTotal[to] - chain.referenceTotal[from];
        IntToDoubleFunction ratio = i -> (late[i] - early[i] - drift)
                / Math.max(1, chain.total.at(to, i) - chain.total.at(from, i) - chainDrift);
        return chain.level() * Spread.over(sample, ratio).median();
    }

    private void begin(Tile tile, ContrastChain chain, Cube cube) {
        for (int frame = 0; frame < cube.planes().length; frame++) {
            chain.total.add(frame, cube.planes()[frame], true, tile.length(), scratch);
            chain.referenceTotal[frame] = cube.reference()[frame];
        }
    }

    /** Measures an exposure's contrast with the chain, and adds it if {@code more} follow. */
    private void compare(Tile tile, ContrastChain chain, RampDesign design, Cube cube, int fixedPoint, boolean more) {
        double factor = factor(fixedPoint);
        int count = cube.planes().length - 1;
        boolean usable = chain.rejection.isEmpty() && survivors(tile, chain) >= MIN_PIXELS;
        JumpFinder.Centre[] centres = new JumpFinder.Centre[usable ? count : 0];
        jumps.use(tile, mask.values, chain.clean);
        formSteps(tile, chain.total, cube, fixedPoint, more, centres);
        if (usable) {
            int pixels = survivors(tile, chain);
            double[] pairs = LagTable.of(correlator, mask);
            if (pixels >= MIN_PIXELS && Arrays.stream(pairs).allMatch(n -> n >= MIN_PIXELS / 4.0)) {
                double[] means = centre(tile, chain, cube, factor, centres, pixels);
                chain.add(factor, correlations.measure(design, steps, pairs, tile.size()), means, pairs);
            }
        }
        Arrays.setAll(
                chain.referenceTotal,
                frame -> frame > count ? 0 : chain.referenceTotal[frame] + cube.reference()[frame]);
    }

    /** Fills as many {@link #steps} as there are {@code centres}, while each frame of the contrast is in cache. */
    private void formSteps(
            Tile tile, FrameSums total, Cube cube, int fixedPoint, boolean join, JumpFinder.Centre[] centres) {
        for (int frame = 0; frame < cube.planes().length; frame++) {
            total.contrast(frame, cube.planes()[frame], fixedPoint, contrast[frame % 2], tile.length(), scratch);
            if (join) {
                total.add(frame, cube.planes()[frame], false, tile.length(), scratch);
            }
            if (frame > 0 && frame <= centres.length) {
                centres[frame - 1] = jumps.step(contrast[frame % 2], contrast[(frame - 1) % 2], steps[frame - 1]);
            }
        }
    }

    /** Centres the steps within the final mask, and gives the exposure's mean steps plus factor² times the chain's. */
    private double[] centre(
            Tile tile, ContrastChain chain, Cube cube, double factor, JumpFinder.Centre[] centres, int pixels) {
        double[] means = new double[centres.length];
        long before = correlator.sum(cube.planes()[0], mask.values);
        for (int j = 0; j < means.length; j++) {
            JumpFinder.Centre centre = centres[j];
            Shorts.maskedShift(steps[j].values, centre.remaining(), mask.values, steps[j].values, tile.size());
            steps[j].changed(centre.reach());
            long after = correlator.sum(cube.planes()[j + 1], mask.values);
            double own = (double) (after - before) / pixels;
            double difference = centre.removed()
                    + centre.remaining()
                    + (double) correlator.sum(steps[j].values, mask.values) / pixels;
            double drift = cube.reference()[j + 1]
                    - cube.reference()[j]
                    + factor * factor * (chain.referenceTotal[j + 1] - chain.referenceTotal[j]);
            means[j] = own + factor * (own - difference) - drift;
            before = after;
        }
        return means;
    }

    /** Sets {@link #mask} to the pixels that are responsive and clean, and counts them. */
    private int survivors(Tile tile, ContrastChain chain) {
        Shorts.and(chain.responsive, chain.clean, mask.values, tile.size());
        mask.changed(1);
        return correlator.count(mask.values);
    }

    /** Masks what is undefined or saturated at either end of the ramp; in between, it shows as a jump. */
    private int maskRails(Tile tile, ContrastChain chain, Cube cube, boolean lit) {
        int n = tile.length();
        Arrays.fill(flags, 0, n, (short) 0);
        Shorts.flagRails(cube.planes()[0], false, flags, n);
        Shorts.flagRails(cube.planes()[cube.planes().length - 1], lit, flags, n);
        Shorts.maskedShift(flags, 0, chain.allowed, flags, n);
        Shorts.flagOutside(flags, 0, Short.MAX_VALUE, flags, n);
        int railed = 0;
        for (int i = 0; i < n; i++) {
            int skipped = Arrays.mismatch(flags, i, n, zeros, i, n);
            if (skipped < 0) {
                break;
            }
            i += skipped;
            tile.maskAround(i, chain.clean);
            railed++;
        }
        return railed;
    }
}
