package org.flatcorr.analysis.correct;

import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;

/** A corrected ramp in memory: four bytes for each pixel of each frame. */
public final class CorrectedImage implements CorrectedRamp {
    private final CorrectionPlan plan;
    private final int width;
    private final float[][] frames;
    private final short[] saturatedFrom;
    private long saturated;

    private CorrectedImage(CorrectionPlan plan) {
        this.plan = plan;
        Ramp ramp = plan.ramp();
        width = ramp.geometry().width();
        int pixels = Math.toIntExact(ramp.geometry().whole().area());
        frames = new float[ramp.frames()][pixels];
        saturatedFrom = new short[pixels];
    }

    /** Corrects a ramp. */
    public static CorrectedImage of(CorrectionPlan plan, Workers workers, Progress progress) {
        CorrectedImage image = new CorrectedImage(plan);
        image.saturated = new RampCorrection(plan).run(image, workers, share -> {
            progress.checkCancelled();
            progress.report("Correcting", share);
        });
        return image;
    }

    public int width() {
        return width;
    }

    public int height() {
        return saturatedFrom.length / width;
    }

    /** What was done. The ramp in it may be closed. */
    public CorrectionPlan plan() {
        return plan;
    }

    /** Each frame, row after row. */
    public float[][] frames() {
        return frames;
    }

    /** For each pixel, the first frame in which it is saturated, or 0. */
    public short[] saturatedFrom() {
        return saturatedFrom;
    }

    /** The number of pixels that saturated. */
    public long saturated() {
        return saturated;
    }

    @Override
    public void rows(int frame, int y, float[] values) {
        System.arraycopy(values, 0, frames[frame - 1], y * width, values.length);
    }

    @Override
    public void saturation(int y, short[] firstFrames) {
        System.arraycopy(firstFrames, 0, saturatedFrom, y * width, firstFrames.length);
    }
}
