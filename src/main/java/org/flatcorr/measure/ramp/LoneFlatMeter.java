package org.flatcorr.measure.ramp;

import java.util.Arrays;
import org.flatcorr.measure.simd.SplitCorrelator;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Role;

/**
 * The mean ramp of a flat that is alone at its lamp level. With no other flat to take out the fixed pattern, defects,
 * jumps and saturated pixels are all found as outliers of its own steps.
 */
final class LoneFlatMeter {
    private LoneFlatMeter() {}

    /**
     * For each tile of a panel, the mean signal of each step in counts, less the reference level; no elements if too
     * few pixels are left.
     */
    static double[][] meanSteps(Panel panel, Cube cube, short[] allowed, Masking masking, ContrastWorkspace work) {
        short[] mask = work.mask.values;
        short[] clean = work.frames[0];
        System.arraycopy(allowed, 0, clean, 0, panel.area().size());
        JumpFinder.maskRails(panel, cube, Role.FLAT, allowed, clean, work);
        System.arraycopy(clean, 0, mask, 0, panel.area().size());
        JumpFinder jumps = new JumpFinder(panel, mask, clean, masking.jumpSigma(), work);
        for (int j = 1; j < cube.frames(); j++) {
            jumps.step(cube.plane(j + 1), cube.plane(j), work.steps[1]);
        }
        FrameMeans means =
                new FrameMeans(new SplitCorrelator(panel.parts(), work.products), cube.frames(), cube::plane, clean);
        double[][] steps = new double[panel.parts().count()][];
        Arrays.setAll(
                steps,
                tile -> means.pixels(tile) < ContrastMeter.MIN_PIXELS ? new double[0] : means.steps(tile, cube::drift));
        return steps;
    }
}
