package org.flatcorr.job.command;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;

/**
 * The stored values of one frame, in DN, for comparing with what other software reads.
 *
 * @param undefined the number of pixels that are BLANK, NaN or infinite, and count for nothing else
 */
record FrameStatistics(double min, double mean, double max, long undefined) {
    private static final int BAND_ROWS = 32;

    static List<FrameStatistics> of(Ramp ramp, Progress progress) {
        int width = ramp.geometry().width();
        int height = ramp.geometry().height();
        float[] band = new float[width * BAND_ROWS];
        List<FrameStatistics> frames = new ArrayList<>();
        for (int frame = 1; frame <= ramp.frames(); frame++) {
            progress.report("Reading the frames", (double) frames.size() / ramp.frames());
            float min = Float.POSITIVE_INFINITY;
            float max = Float.NEGATIVE_INFINITY;
            double sum = 0;
            long defined = 0;
            for (int y = 0; y < height; y += BAND_ROWS) {
                progress.checkCancelled();
                int rows = Math.min(BAND_ROWS, height - y);
                Blocks.copy(ramp.rows(frame, y, rows), band);
                for (int i = 0; i < rows * width; i++) {
                    if (!Float.isNaN(band[i])) {
                        min = band[i] < min ? band[i] : min;
                        max = band[i] > max ? band[i] : max;
                        sum += band[i];
                        defined++;
                    }
                }
            }
            long undefined = (long) width * height - defined;
            frames.add(
                    defined == 0
                            ? new FrameStatistics(Double.NaN, Double.NaN, Double.NaN, undefined)
                            : new FrameStatistics(min, sum / (double) defined, max, undefined));
        }
        return frames;
    }
}
