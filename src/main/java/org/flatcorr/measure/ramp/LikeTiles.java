package org.flatcorr.measure.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Tiles of a panel whose pixels are paired with each other in one contrast. As a rule that is all of them. But a tile
 * in shadow, in saturation or with wild noise would spoil its neighbours' statistics, so tiles are grouped by their
 * noise. See "Panels" in docs/ramp-fit.md.
 */
record LikeTiles(List<Integer> tiles) {
    /** Two tiles are unlike if their variances differ by more than this factor in any step. */
    private static final double UNLIKE = 3;

    /**
     * What is still to be taken off a step, so that the group as a whole is centred.
     *
     * @param byTile in counts, for each tile of the panel; 0 for those of other groups
     * @param reach no unmasked pixel is then further than this from zero
     */
    record Centring(int[] byTile, int reach) {}

    /** Groups some tiles, each time with the noisiest that is left. {@code steps} is indexed by step, from 1, and then by tile. */
    static List<LikeTiles> group(int[] tiles, JumpFinder.Step[][] steps) {
        double[] noise = new double[steps[1].length];
        for (int j = 1; j < steps.length; j++) {
            for (int tile : tiles) {
                noise[tile] += steps[j][tile].variance();
            }
        }
        List<Integer> left = Arrays.stream(tiles).boxed().toList();
        List<LikeTiles> groups = new ArrayList<>();
        while (!left.isEmpty()) {
            int noisiest = left.get(0);
            for (int tile : left) {
                noisiest = noise[tile] > noise[noisiest] ? tile : noisiest;
            }
            List<Integer> like = new ArrayList<>();
            List<Integer> unlike = new ArrayList<>();
            for (int tile : left) {
                (tile == noisiest || areAlike(steps, noisiest, tile) ? like : unlike).add(tile);
            }
            groups.add(new LikeTiles(like));
            left = unlike;
        }
        return groups;
    }

    /**
     * Centres a step on the nearest integer to the group's mean. All its tiles must lose the same constant: the
     * baseline takes that off exactly, but not constants that differ between the two pixels of some pairs.
     */
    Centring centring(JumpFinder.Step[] step) {
        int origin = step[tiles.get(0)].removed();
        double sum = 0;
        int count = 0;
        for (int tile : tiles) {
            sum += step[tile].sum() + (double) step[tile].count() * (step[tile].removed() - origin);
            count += step[tile].count();
        }
        int centre = origin + (int) Math.round(sum / count);
        int[] byTile = new int[step.length];
        int reach = 0;
        for (int tile : tiles) {
            byTile[tile] = centre - step[tile].removed();
            reach = Math.max(reach, Math.max(step[tile].high() - byTile[tile], byTile[tile] - step[tile].low()));
        }
        return new Centring(byTile, reach);
    }

    /** Whether in every step the noise of two tiles is alike, and the other's mean would be no jump in the one. */
    private static boolean areAlike(JumpFinder.Step[][] steps, int tile, int otherTile) {
        for (int j = 1; j < steps.length; j++) {
            JumpFinder.Step one = steps[j][tile];
            JumpFinder.Step other = steps[j][otherTile];
            // The extra count covers the steps of integers when there is hardly any noise.
            double ratio = (one.variance() + 1) / (other.variance() + 1);
            double mean = other.removed() + other.sum() / other.count() - one.removed();
            if (ratio > UNLIKE || ratio < 1 / UNLIKE || mean < one.low() || mean > one.high()) {
                return false;
            }
        }
        return true;
    }
}
