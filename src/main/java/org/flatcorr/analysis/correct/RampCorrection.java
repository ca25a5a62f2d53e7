package org.flatcorr.analysis.correct;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/**
 * Corrects a ramp. The array is cut into bands of rows, and each band goes through all frames with a margin of rows that
 * have a say in it. So the memory needed depends on neither the frames nor the height.
 */
public final class RampCorrection {
    /** The margins add a fifth to the work on so many rows. */
    private static final int BAND_ROWS = 128;

    private final CorrectionPlan plan;
    private final Geometry geometry;
    private final Optional<Kernel> potential;
    private final int margin;
    private final boolean hasBias;

    public RampCorrection(CorrectionPlan plan) {
        this.plan = plan;
        geometry = plan.ramp().geometry();
        potential = has(CorrectionStep.BFE) ? Optional.of(plan.calibration().potential()) : Optional.empty();
        // Stand-ins come from one row further.
        margin = 1
                + (has(CorrectionStep.IPC) ? IpcRemoval.REACH : 0)
                + potential.map(kernel -> kernel.radius() + EdgeFlow.REACH).orElse(0);
        hasBias = RawBand.hasBias(plan.ramp(), plan.firstFrame());
    }

    /**
     * Hands every row of every frame to {@code out}.
     *
     * @param progress is told the share that is done
     * @return the number of light-sensitive pixels that saturated
     */
    public long run(CorrectedRamp out, Workers workers, DoubleConsumer progress) {
        int bands = (geometry.height() + BAND_ROWS - 1) / BAND_ROWS;
        AtomicLong saturated = new AtomicLong();
        AtomicLong done = new AtomicLong();
        workers.forEach(bands, (index, worker) -> {
            int y = index * BAND_ROWS;
            BandWork band =
                    new BandWork(new Region(0, y, geometry.width(), Math.min(BAND_ROWS, geometry.height() - y)));
            for (int frame = 1; frame <= plan.ramp().frames(); frame++) {
                out.rows(frame, y, band.frame(frame));
                progress.accept(
                        (double) done.incrementAndGet() / bands / plan.ramp().frames());
            }
            short[] firstFrames = band.saturation();
            out.saturation(y, firstFrames);
            saturated.addAndGet(IntStream.range(0, firstFrames.length)
                    .filter(i -> firstFrames[i] != LinearBand.NEVER)
                    .count());
        });
        return saturated.get();
    }

    private boolean has(CorrectionStep step) {
        return plan.steps().contains(step);
    }

    /** The state of one band. */
    private final class BandWork {
        private final Region whole;
        private final Region active;
        private final ReferenceSignal reference;
        private final Optional<ActiveBand> lit;
        private final float[][] gains;
        private final float[] values;

        BandWork(Region whole) {
            this.whole = whole;
            active = whole.intersect(geometry.active());
            Region wider = new Region(0, whole.y() - margin, whole.width(), whole.height() + 2 * margin)
                    .intersect(geometry.active());
            reference = new ReferenceSignal(plan, whole);
            lit = active.area() == 0
                    ? Optional.empty()
                    : Optional.of(new ActiveBand(new RawBand(plan.ramp(), wider, hasBias), active, plan, potential));
            gains = new float[has(CorrectionStep.GAIN) ? whole.height() : 0][whole.width()];
            for (int y = 0; y < gains.length; y++) {
                plan.calibration().gains(whole.y() + y, gains[y]);
            }
            values = new float[(int) whole.area()];
        }

        float[] frame(int frame) {
            if (frame < plan.firstFrame()) {
                Arrays.fill(values, Float.NaN);
                return values;
            }
            reference.fill(frame, values);
            if (lit.isPresent()) {
                lit.get().next(frame);
                for (int y = active.y(); y < active.yEnd(); y++) {
                    System.arraycopy(lit.get().row(y), 0, values, offset(y), active.width());
                }
            }
            for (int y = 0; y < gains.length; y++) {
                for (int x = 0, start = y * whole.width(); x < whole.width(); x++) {
                    values[start + x] *= gains[y][x];
                }
            }
            return values;
        }

        short[] saturation() {
            short[] frames = new short[values.length];
            for (int y = active.y(); lit.isPresent() && y < active.yEnd(); y++) {
                System.arraycopy(lit.get().saturatedFrom(y), 0, frames, offset(y), active.width());
            }
            return frames;
        }

        private int offset(int y) {
            return (y - whole.y()) * whole.width() + active.x();
        }
    }
}
