package org.flatcorr.analysis.correct;

import java.util.Optional;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Region;

/** Takes the light-sensitive pixels of one band through the linearity, the IPC and the BFE, frame after frame. */
final class ActiveBand {
    private final ReadPattern times;
    private final LinearBand linear;
    private final Optional<IpcRemoval> ipc;
    private final Optional<EdgeFlow> flow;
    private final int top;
    private final int first;
    private final int end;
    private final int width;

    /** The signal that each pixel has gained from its neighbours since the reset. */
    private final float[][] moved;

    private final float[][] step;
    private final float[] row;
    private float[][] signal;
    private float[][] earlier;
    private double earlierTime;
    private double earlierVariance;

    /** For the pixels {@code wanted}, which {@code raw} holds with a margin of rows. */
    ActiveBand(RawBand raw, Region wanted, CorrectionPlan plan, Optional<Kernel> potential) {
        times = plan.times();
        top = raw.region().y();
        first = wanted.y() - top;
        end = wanted.yEnd() - top;
        width = wanted.width();
        int rows = raw.region().height();
        linear = new LinearBand(raw, plan);
        ipc = Optional.of(plan.calibration())
                .filter(calibration -> plan.steps().contains(CorrectionStep.IPC))
                .map(calibration -> new IpcRemoval(calibration.ipc(), calibration.nonLinearIpc(), width, rows));
        flow = potential.map(kernel -> new EdgeFlow(kernel, plan.edges(), width, rows));
        moved = new float[rows][width];
        step = new float[rows][width];
        signal = new float[rows][width];
        earlier = new float[rows][width];
        row = new float[width];
    }

    void next(int frame) {
        float[][] spare = earlier;
        earlier = signal;
        signal = spare;
        linear.next(frame, signal);
        ipc.ifPresent(removal -> removal.apply(signal));
        double time = times.time(frame);
        double variance = CorrectionPlan.variance(times, frame);
        if (flow.isPresent() && time > earlierTime) {
            // The moved charge grows as t², whose mean over a frame's reads exceeds the square of their mean by their
            // variance.
            float share = (float) (0.5 + (variance - earlierVariance) / (2 * Math.pow(time - earlierTime, 2)));
            float[][] middle = earlier;
            for (int y = 0; y < signal.length; y++) {
                Rows.combine(step[y], 1, signal[y], -1, earlier[y], width);
                Rows.add(middle[y], share, step[y], width);
            }
            flow.get().add(step, middle, first, end, moved);
        }
        earlierTime = time;
        earlierVariance = variance;
    }

    /** Row {@code y} of the array in the last frame, in DN, until the next call. */
    float[] row(int y) {
        Rows.combine(row, 1, signal[y - top], -1, moved[y - top], width);
        linear.blank(y - top, row);
        return row;
    }

    /** For each pixel of a row of the array, the first frame in which it was saturated, or {@link LinearBand#NEVER}. */
    short[] saturatedFrom(int y) {
        return linear.saturatedFrom(y - top);
    }
}
