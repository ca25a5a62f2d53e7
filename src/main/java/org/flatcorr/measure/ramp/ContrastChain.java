package org.flatcorr.measure.ramp;

import java.util.Arrays;
import org.flatcorr.measure.mask.MaskRecord;
import org.flatcorr.measure.simd.FrameSums;
import org.flatcorr.measure.tile.Cube;

/**
 * The exposures of one panel that have streamed past so far: their sum, and the masks that go with it. See "Contrasts"
 * in docs/ramp-fit.md.
 *
 * <p>Hirata &amp; Choi 2020, eq. 13, remove the fixed pattern with the difference of two exposures. For N exposures we
 * use Helmert's contrasts: each new exposure less the sum of those before it, scaled to its brightness. They are
 * independent, so they hold all N − 1 degrees of freedom at a cost linear in N, with only the sum in memory.
 *
 * <p>A pixel with a jump spoils the sum for good. So the chain starts afresh when too many pixels are lost.
 */
final class ContrastChain {
    /** The sum of the chain's exposures, by frame. */
    final FrameSums total;

    /** The sum of their reference levels, by tile and then by frame number. */
    private final double[][] referenceTotal;

    /** The pixels that may be used at all. */
    final short[] allowed;

    /** Those of them that neither jumped nor hit the converter's limit in the chain, nor had a neighbour that did. */
    final short[] clean;

    /** Those allowed that respond to light as the others do. For the darks it is the flats' last mask. */
    final short[] responsive;

    /** Is told what the masks lose in the flats. */
    final MaskRecord.Log log;

    /** The {@link TileInspection#weights} of the tiles in the latest exposure. */
    private double[] weights = new double[0];

    private int length;
    private double brightness;
    private double brightnessSquared;

    ContrastChain(int frames, int largestSize, int mostTiles, MaskRecord record) {
        log = record.newLog(largestSize);
        total = new FrameSums(frames, largestSize);
        referenceTotal = new double[mostTiles][frames + 1];
        allowed = new short[largestSize];
        clean = new short[largestSize];
        responsive = new short[largestSize];
    }

    /** Forgets the exposures, and keeps the masks. */
    void restart() {
        length = 0;
        brightness = 0;
        brightnessSquared = 0;
        Arrays.stream(referenceTotal).forEach(ofTile -> Arrays.fill(ofTile, 0));
    }

    /** Counts in an exposure whose pixels have joined {@link #total}. Its brightness ℓ may be in any unit. */
    void joined(Cube cube, double ownBrightness, double[] tileWeights) {
        weights = tileWeights;
        length++;
        brightness += ownBrightness;
        brightnessSquared += ownBrightness * ownBrightness;
        for (int tile = 0; tile < referenceTotal.length; tile++) {
            for (int frame = 1; frame <= cube.frames(); frame++) {
                referenceTotal[tile][frame] += cube.referencesByTile()[tile][frame];
            }
        }
    }

    /** The number of exposures in the sum. */
    int length() {
        return length;
    }

    /** A tile's weight in the latest of those exposures. */
    double weight(int tile) {
        return weights[tile];
    }

    /** The sum of some counts by tile, with those weights. */
    double weightedSum(int[] counts) {
        double sum = 0;
        for (int tile = 0; tile < counts.length; tile++) {
            sum += weights[tile] * counts[tile];
        }
        return sum;
    }

    /** Σℓ over those exposures. */
    double brightness() {
        return brightness;
    }

    /** Σℓ² over those exposures. */
    double brightnessSquared() {
        return brightnessSquared;
    }

    /** How much their summed reference level in a tile changes from one frame to another. */
    double drift(int tile, int from, int to) {
        return referenceTotal[tile][to] - referenceTotal[tile][from];
    }
}
