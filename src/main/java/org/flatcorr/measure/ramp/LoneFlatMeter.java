package org.flatcorr.measure.ramp;

import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;

/**
 * The mean ramp of a flat that is alone at its lamp level. With no other flat to take out the fixed pattern, defects,
 * jumps and saturated pixels are all found as outliers of its own steps.
 */
final class LoneFlatMeter {
    private LoneFlatMeter() {}

    /** The mean signal of each step in counts, less the reference level; no elements if too few pixels are left. */
    static double[] meanSteps(Tile tile, Cube cube, short[] allowed, Masking masking, ContrastWorkspace work) {
        short[] mask = work.mask.values;
        short[] clean = work.frames[0];
        System.arraycopy(allowed, 0, clean, 0, tile.size());
        JumpFinder.maskRails(tile, cube, Role.FLAT, allowed, clean, work);
        System.arraycopy(clean, 0, mask, 0, tile.size());
        Correlator correlator = new Correlator(tile.layout(), work.products);
        if (correlator.count(mask) < ContrastMeter.MIN_PIXELS) {
            return new double[0];
        }
        JumpFinder jumps = new JumpFinder(tile, mask, clean, masking.jumpSigma(), work);
        for (int j = 1; j < cube.frames(); j++) {
            jumps.step(cube.plane(j + 1), cube.plane(j), work.steps[1]);
        }
        int pixels = correlator.count(clean);
        return pixels < ContrastMeter.MIN_PIXELS
                ? new double[0]
                : ContrastMeter.meanSteps(
                        cube.frames(),
                        frame -> (double) correlator.sum(cube.plane(frame), clean) / pixels,
                        cube::drift);
    }
}
