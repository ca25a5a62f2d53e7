package org.flatcorr.io.read.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/**
 * Finds the output channels in the pixels. Each channel has an amplifier of its own, so the bias, and its drift from frame
 * to frame, step where one channel meets the next. Only pixels that see no light are used: lines across the darks, and the
 * reference lines of the flats.
 */
final class ChannelSearch {
    private static final int MOST_CHANNELS = 64;
    private static final int NARROWEST = 16;
    private static final int DARK_LINES = 24;

    /** Of the darks, and of the flats, the most that are looked at; and for columns, which cost whole frames. */
    private static final int MOST_RAMPS = 8;

    private static final int MOST_PIXELS = 1 << 24;

    /** A number of channels of equal size, side by side along an axis. */
    record Channels(Geometry.Axis axis, int count) {}

    private final List<StoredRamp> darks;
    private final List<StoredRamp> flats;
    private final Region array;
    private final Region active;
    private final Storage storage;

    /**
     * @param array the stored pixels without any reference output
     * @param active the light-sensitive ones, counted from the array's first column
     */
    ChannelSearch(List<StoredRamp> darks, List<StoredRamp> flats, Region array, Region active, Storage storage) {
        this.darks = darks;
        this.flats = flats;
        this.array = array;
        this.active = active;
        this.storage = storage;
    }

    /** The channels that the pixels show, along the given axis if there is one. */
    Optional<Channels> find(Optional<Geometry.Axis> given) {
        Geometry.Axis first = given.orElse(Geometry.Axis.X);
        int count = count(first);
        if (count > 1 || given.isPresent()) {
            return Optional.of(new Channels(first, count)).filter(found -> count > 1);
        }
        // One frame whose level jumps half way through its readout steps between rows too, so two ramps must agree.
        int bands = half(0).count(Geometry.Axis.Y);
        boolean agreed = bands > 1 && (darks.size() + flats.size() < 2 || half(1).count(Geometry.Axis.Y) > 1);
        return agreed
                ? Optional.of(new Channels(Geometry.Axis.Y, count(Geometry.Axis.Y)))
                        .filter(found -> found.count > 1)
                : Optional.empty();
    }

    /** A search of every second ramp. */
    private ChannelSearch half(int parity) {
        return new ChannelSearch(
                everySecond(darks, parity), everySecond(flats, parity + darks.size()), array, active, storage);
    }

    private static List<StoredRamp> everySecond(List<StoredRamp> ramps, int parity) {
        return IntStream.range(0, ramps.size())
                .filter(i -> (i + parity) % 2 == 0)
                .mapToObj(ramps::get)
                .toList();
    }

    /** The fewest channels that have an edge at every step. Neighbours that do not differ need none between them. */
    private int count(Geometry.Axis axis) {
        int length = axis == Geometry.Axis.X ? array.width() : array.height();
        int[] candidates = IntStream.rangeClosed(2, Math.min(MOST_CHANNELS, length / NARROWEST))
                .filter(count -> length % count == 0)
                .toArray();
        List<List<double[]>> evidence = candidates.length == 0 ? List.of() : evidence(axis);
        int found = 1;
        for (int count : candidates) {
            int common = ArithmeticUtils.lcm(found, count);
            if (common <= candidates[candidates.length - 1]
                    && evidence.stream().anyMatch(profiles -> hasOwnEdge(profiles, count))) {
                found = common;
            }
        }
        return found;
    }

    /** Whether there is a step at an edge that no smaller number of channels has. */
    private static boolean hasOwnEdge(List<double[]> profiles, int count) {
        ChannelSteps steps = new ChannelSteps(profiles, count);
        return IntStream.range(1, count)
                .filter(channel -> ArithmeticUtils.gcd(channel, count) == 1)
                .anyMatch(steps::stepsAt);
    }

    /** Sets of profiles, each set with one kind of noise: the bias, and the drifts of the darks and of the flats. */
    private List<List<double[]>> evidence(Geometry.Axis axis) {
        boolean alongX = axis == Geometry.Axis.X;
        int start = alongX ? active.y() : active.x();
        int end = alongX ? active.yEnd() : active.xEnd();
        int across = alongX ? array.height() : array.width();
        int[] lit = IntStream.of(Illumination.spread(end - start, DARK_LINES))
                .map(line -> start + line)
                .toArray();
        // IPC carries light into the line that touches the lit pixels.
        int[] reference = IntStream.concat(IntStream.range(0, start - 1), IntStream.range(end + 1, across))
                .toArray();
        List<List<double[]>> evidence = new ArrayList<>(profiles(darks, axis, lit));
        evidence.addAll(profiles(flats, axis, reference));
        return evidence;
    }

    /** The bias of the first ramp as one set, and the changes over each half of every ramp as another. */
    private List<List<double[]>> profiles(List<StoredRamp> ramps, Geometry.Axis axis, int[] lines) {
        if (ramps.isEmpty() || lines.length == 0) {
            return List.of();
        }
        long most = axis == Geometry.Axis.X ? MOST_RAMPS : Math.max(1, MOST_PIXELS / array.area());
        List<double[]> bias = new ArrayList<>();
        List<double[]> drifts = new ArrayList<>();
        for (StoredRamp ramp : ramps.stream().limit(Math.min(MOST_RAMPS, most)).toList()) {
            storage.progress().checkCancelled();
            int last = ramp.frames().size() - 1;
            float[][] before = new float[lines.length][axis == Geometry.Axis.X ? array.width() : array.height()];
            for (int frame : IntStream.of(0, last / 2, last).distinct().toArray()) {
                float[][] values = read(ramp.frames().get(frame), axis, lines);
                (frame == 0 ? bias : drifts).add(profile(values, before, axis));
                before = values;
            }
        }
        return List.of(bias.subList(0, 1), drifts);
    }

    /** The median change of the lines at each place along them. It is NaN in the border, which has a bias of its own. */
    private double[] profile(float[][] values, float[][] before, Geometry.Axis axis) {
        double[] profile = new double[values[0].length];
        Arrays.fill(profile, Double.NaN);
        int end = axis == Geometry.Axis.X ? active.xEnd() : active.yEnd();
        float[] changes = new float[values.length];
        for (int place = axis == Geometry.Axis.X ? active.x() : active.y(); place < end; place++) {
            for (int line = 0; line < changes.length; line++) {
                changes[line] = values[line][place] - before[line][place];
            }
            profile[place] = Illumination.quantile(changes, 0.5);
        }
        return profile;
    }

    /** Whole rows if the axis is X, and else whole columns. */
    private float[][] read(Frame frame, Geometry.Axis axis, int[] lines) {
        ReadBuffer buffer = storage.borrowBuffer();
        float[][] values = new float[lines.length][axis == Geometry.Axis.X ? array.width() : array.height()];
        if (axis == Geometry.Axis.X) {
            for (int i = 0; i < lines.length; i++) {
                frame.read(new Region(array.x(), lines[i], array.width(), 1), values[i], buffer);
            }
        } else {
            float[] row = new float[array.width()];
            for (int y = 0; y < array.height(); y++) {
                frame.read(new Region(array.x(), y, row.length, 1), row, buffer);
                for (int i = 0; i < lines.length; i++) {
                    values[i][y] = row[lines[i]];
                }
            }
        }
        storage.giveBack(buffer);
        return values;
    }
}
