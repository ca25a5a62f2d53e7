package org.flatcorr.io.read.frame;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * The planes of a hyperstack, in a file or open in the host. One of its axes counts frames, and the others ramps.
 *
 * @param planes in the order in which the first of the axes changes fastest
 * @param axes the lengths of the axes after x and y, without those of length 1; their product counts the planes
 */
public record PlaneAxes(List<Frame> planes, List<Integer> axes) {
    /**
     * A flat gains more DN than this, and the bias differs by less between exposures. Fainter exposures are judged as
     * darks are.
     */
    private static final double LIGHT = 200;

    /** The light along the axis of the frames is at least this many times any change along the others. */
    private static final double DOMINANT = 3;

    /** A reset raises the scatter of a difference by more than this factor, and sampling does not. */
    private static final double RESET_NOISE = 1.25;

    /** An axis that is shorter than this counts ramps rather than frames, if nothing else tells. */
    private static final int SHORT_AXIS = 5;

    /** About this many pixels are compared, which gives their scatter to 3%. */
    private static final int SAMPLE = 2000;

    /** The pixels by which planes of this size are compared. */
    public static Region sample(int width, int height) {
        int rows = Math.min(height, 1 + SAMPLE / width);
        return new Region(0, (height - rows) / 2, width, rows);
    }

    /** Whether a flat is not reset between two runs of frames. */
    public static boolean goesOn(List<Frame> earlier, List<Frame> later, Region sample) {
        Frame end = earlier.get(earlier.size() - 1);
        double rise = change(earlier.get(0), end, sample).median();
        return Math.abs(rise) > LIGHT && change(end, later.get(0), sample).median() / rise > -0.5;
    }

    /** The frames of each ramp. */
    public List<List<Frame>> ramps(Region sample) {
        if (axes.size() < 2) {
            return List.of(planes);
        }
        int axis = frameAxis(sample);
        int stride = stride(axis);
        int length = axes.get(axis);
        return IntStream.range(0, Limits.checked(planes.size() / length, Limits.RAMPS, "ramps"))
                .map(ramp -> ramp % stride + ramp / stride * stride * length)
                .mapToObj(first -> IntStream.range(0, length)
                        .mapToObj(frame -> planes.get(first + frame * stride))
                        .toList())
                .toList();
    }

    /**
     * The axis that counts the frames of a ramp. Its name does not tell, since writers put frames under channel, slice
     * or time as they please. In a flat it is the axis along which the light collects, and in a dark the one along
     * which the reset noise cancels.
     */
    private int frameAxis(Region sample) {
        double[] light = new double[axes.size()];
        double[] steadiness = new double[axes.size()];
        for (int axis = 0; axis < axes.size(); axis++) {
            Frame last = planes.get((axes.get(axis) - 1) * stride(axis));
            light[axis] = Math.abs(change(planes.get(0), last, sample).median());
            steadiness[axis] =
                    1 / change(planes.get(0), planes.get(stride(axis)), sample).sigma();
        }
        OptionalInt found = Arrays.stream(light).anyMatch(signal -> signal > LIGHT)
                ? outstanding(light, DOMINANT)
                : outstanding(steadiness, RESET_NOISE);
        return found.orElse(axes.get(0) < SHORT_AXIS ? axes.indexOf(Collections.max(axes)) : 0);
    }

    /** The index of the value that is over {@code factor} times each of the others. */
    private static OptionalInt outstanding(double[] values, double factor) {
        return IntStream.range(0, values.length)
                .filter(i -> IntStream.range(0, values.length).allMatch(j -> j == i || values[i] > factor * values[j]))
                .findFirst();
    }

    /** The number of planes between two neighbours along an axis. */
    private int stride(int axis) {
        return axes.subList(0, axis).stream().reduce(1, (a, b) -> a * b);
    }

    private static Spread change(Frame from, Frame to, Region sample) {
        float[] before = new float[(int) sample.area()];
        float[] after = new float[before.length];
        ReadBuffer buffer = new ReadBuffer();
        from.read(sample, before, buffer);
        to.read(sample, after, buffer);
        return Spread.ofFinite(IntStream.range(0, before.length)
                .mapToDouble(i -> (double) after[i] - before[i])
                .toArray());
    }
}
