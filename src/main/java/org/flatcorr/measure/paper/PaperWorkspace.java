package org.flatcorr.measure.paper;

import java.util.stream.IntStream;
import org.flatcorr.measure.mask.Halos;
import org.flatcorr.measure.simd.Correlator;

/** The memory in which one thread measures one tile after another. Nothing in it outlasts the step that wrote it. */
final class PaperWorkspace {
    final Correlator.Workspace products;
    final Halos.HaloWorkspace halos;

    /** Two images can be held at once, to be correlated with each other. */
    final DifferenceImage.Buffer first;

    final DifferenceImage.Buffer second;

    /** A plane for each frame of the plan, by frame number: for the sum of the flats, or the difference of a pair. */
    final short[][] frames;

    final short[] plane;
    final int[] widePlane;

    /** Never written to. Subtracting it makes a {@link DifferenceImage} of any plane. */
    final short[] zeros;

    PaperWorkspace(PaperPlan plan, int planeSize) {
        products = new Correlator.Workspace(planeSize);
        halos = new Halos.HaloWorkspace(planeSize);
        first = new DifferenceImage.Buffer(planeSize);
        second = new DifferenceImage.Buffer(planeSize);
        int[] flatFrames = plan.flatFrames();
        frames = new short[flatFrames[flatFrames.length - 1] + 1][];
        IntStream.concat(IntStream.of(flatFrames), IntStream.of(plan.darkFramesUsed()))
                .distinct()
                .forEach(frame -> frames[frame] = new short[planeSize]);
        plane = new short[planeSize];
        widePlane = new int[planeSize];
        zeros = new short[planeSize];
    }
}
