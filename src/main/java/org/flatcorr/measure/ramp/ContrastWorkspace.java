package org.flatcorr.measure.ramp;

import java.util.Arrays;
import org.flatcorr.measure.mask.Halos;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.SplitShorts;
import org.flatcorr.measure.simd.Widening;

/** The planes in which one thread forms and correlates a contrast. They hold nothing from one contrast to the next. */
final class ContrastWorkspace {
    final Correlator.Workspace products;
    final Widening widening;
    final SplitShorts shorts;
    final Halos.HaloWorkspace halos;

    /** The contrast's steps. Step j runs from frame j to frame j + 1, so the first element is unused. */
    final Residual[] steps;

    /** The pixels in use. */
    final Residual mask;

    /** Sums of steps: of two or three in a row, of those before a block of the cross statistics, and of the block. */
    final Residual adjacent;

    final Residual early;
    final Residual late;

    /** Two successive frames of the contrast. */
    final short[][] frames;

    /** Each pixel's whole signal, and that of its last step. */
    final int[] signals;

    final int[] lastSteps;
    final short[] flags;
    /** Never written. */
    final short[] zeros;

    /** Room for a copy of each step, made when it is first needed. */
    private final short[][] copies;

    ContrastWorkspace(int frameCount, int largestSize) {
        products = new Correlator.Workspace(largestSize);
        widening = new Widening(largestSize);
        shorts = new SplitShorts(largestSize);
        halos = new Halos.HaloWorkspace(largestSize);
        copies = new short[frameCount][];
        steps = new Residual[frameCount];
        // Only a step and the one before it need their boxes at once, and less memory is faster.
        short[][] boxes = new short[2][largestSize];
        Arrays.setAll(steps, j -> new Residual(boxes[j % 2]));
        mask = new Residual(largestSize);
        adjacent = new Residual(largestSize);
        early = new Residual(largestSize);
        late = new Residual(largestSize);
        frames = new short[2][largestSize];
        signals = new int[largestSize];
        lastSteps = new int[largestSize];
        flags = new short[largestSize];
        zeros = new short[largestSize];
    }

    /** The values of the steps of so many frames, by step. If {@code copied}, they outlive changes to the steps. */
    short[][] stepValues(int frameCount, boolean copied) {
        short[][] values = new short[frameCount][];
        for (int j = 1; j < frameCount; j++) {
            values[j] = steps[j].values;
            if (copied) {
                copies[j] = copies[j] == null ? new short[zeros.length] : copies[j];
                System.arraycopy(values[j], 0, copies[j], 0, zeros.length);
                values[j] = copies[j];
            }
        }
        return values;
    }
}
