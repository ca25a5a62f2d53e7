package org.flatcorr.measure.ramp;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.PlaneLayout;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * The list of statistics that the whole-ramp fit measures and predicts. Each is a sum of C_abcd (Hirata &amp; Choi
 * 2020, eq. 12) over some frames, averaged over some lags, less the baseline of those lags' lines (eqs. 74–75). Frames
 * are numbered from 1 at the start of the fitted range, and step j runs from frame j to j + 1. See "Statistics" in
 * docs/ramp-fit.md. In order:
 *
 * <ol>
 *   <li>nested, in bins of time: a step with the three steps centred on it, at zero lag. No read is shared, so there is
 *       no read noise. Their size carries the gain, and their trend Σa;
 *   <li>own, in bins of time: a step with itself at the three neighbour lags. These carry α and α′;
 *   <li>adjacent: a step with the next, at all four lags. These carry the read noise, and its neighbour covariance;
 *   <li>cross: a block of steps with all the charge before it, at 25 lags. These carry the kernel;
 *   <li>tilt, for visible light only: a step with itself on one diagonal, less the same on the other. It carries the
 *       tilt of the diffusion's ellipse. See docs/diffusion.md.
 * </ol>
 */
public final class RampDesign {
    /** The fewest frames that give every kind of statistic. */
    public static final int MIN_FRAMES = 4;

    /** The lags of the step statistics: zero, along the fast axis, across it, and diagonal. */
    public static final List<List<Lag>> STEP_LAGS = List.of(
            List.of(new Lag(0, 0)),
            List.of(new Lag(1, 0), new Lag(-1, 0)),
            List.of(new Lag(0, 1), new Lag(0, -1)),
            List.of(new Lag(1, 1), new Lag(-1, 1), new Lag(1, -1), new Lag(-1, -1)));

    /** The distances along the fast axis, either way, of the baseline's lags. */
    public static final List<Integer> BASELINE = IntStream.rangeClosed(Correlator.BASELINE_START, PlaneLayout.GAP)
            .boxed()
            .toList();

    /** The most bins of time, and parts of the ramp. Every part but the first is a block of the cross statistics. */
    private static final int PARTS = 8;

    /** The kinds of statistic. */
    public enum GroupKind {
        NESTED,
        OWN,
        ADJACENT,
        CROSS,
        TILT
    }

    /**
     * Statistics that share their frames, and follow each other in the list of all.
     *
     * @param terms the frames a, b, c, d of each C_abcd in the sum
     * @param lags for each statistic, the lags that it averages
     * @param offset the place of its first statistic in the list of all
     */
    public record Group(GroupKind kind, List<Frames> terms, List<List<Lag>> lags, int offset) {
        /** The weight of each lag in the group's k-th statistic. A tilt takes each with the sign of dx·dy. */
        public Map<Lag, Double> weights(int k) {
            Map<Lag, Double> weights = new LinkedHashMap<>();
            for (Lag lag : lags.get(k)) {
                weights.put(lag, sign(lag) / lags.get(k).size());
            }
            return weights;
        }

        /** The group's k-th statistic of a covariance that is given at every lag. */
        public double of(int k, Kernel covariance) {
            double sum = 0;
            for (Lag lag : lags.get(k)) {
                sum += sign(lag) * covariance.at(lag);
            }
            return sum / lags.get(k).size();
        }

        private double sign(Lag lag) {
            return kind == GroupKind.TILT ? lag.dx() * lag.dy() : 1;
        }
    }

    private final ReadPattern pattern;
    private final List<Group> groups = new ArrayList<>();
    private final Map<GroupKind, List<Group>> byKind = new EnumMap<>(GroupKind.class);
    private int size;

    private RampDesign(ReadPattern pattern, int bins, List<List<Lag>> nestedLags) {
        this.pattern = pattern;
        int frames = pattern.frames();
        addBins(GroupKind.NESTED, 2, frames - 1, bins, j -> new Frames(j, j + 1, j - 1, j + 2), nestedLags);
    }

    /** The design for flats whose fitted frames have this pattern. */
    public static RampDesign forFlats(ReadPattern pattern) {
        RampDesign design = new RampDesign(pattern, PARTS, STEP_LAGS.subList(0, 1));
        design.addBins(
                GroupKind.OWN,
                1,
                pattern.frames(),
                PARTS,
                j -> new Frames(j, j + 1, j, j + 1),
                STEP_LAGS.subList(1, 4));
        design.addAdjacent(STEP_LAGS);
        design.addCross(Lag.MEASURED.stream().map(List::of).toList());
        return design;
    }

    /** The smaller design for darks, which only have to show the noise that lasts from one read to the next. */
    public static RampDesign forDarks(ReadPattern pattern) {
        RampDesign design = new RampDesign(pattern, 1, STEP_LAGS);
        design.addAdjacent(STEP_LAGS.subList(0, 1));
        design.addCross(STEP_LAGS.subList(0, 1));
        return design;
    }

    /** This design with the tilt as its last statistic. */
    public RampDesign withTilt() {
        RampDesign design = isForDarks() ? forDarks(pattern) : forFlats(pattern);
        design.addBins(
                GroupKind.TILT, 1, pattern.frames(), 1, j -> new Frames(j, j + 1, j, j + 1), STEP_LAGS.subList(3, 4));
        return design;
    }

    public boolean hasTilt() {
        return byKind.containsKey(GroupKind.TILT);
    }

    boolean isForDarks() {
        return groups(GroupKind.OWN).isEmpty();
    }

    public ReadPattern pattern() {
        return pattern;
    }

    public List<Group> groups() {
        return groups;
    }

    public List<Group> groups(GroupKind kind) {
        return byKind.getOrDefault(kind, List.of());
    }

    /** The total time of the first intervals of a group's terms. */
    public double duration(Group group) {
        double sum = 0;
        for (Frames term : group.terms()) {
            sum += pattern.duration(term.a(), term.b());
        }
        return sum;
    }

    /**
     * How many times the noise covariance of a single read enters a group's statistics. It is negative for adjacent
     * steps.
     */
    public double readShare(Group group) {
        double share = 0;
        for (Frames f : group.terms()) {
            share += ((f.a() == f.c() ? 1.0 : 0) - (f.a() == f.d() ? 1 : 0)) / pattern.readCount(f.a());
            share += ((f.b() == f.d() ? 1.0 : 0) - (f.b() == f.c() ? 1 : 0)) / pattern.readCount(f.b());
        }
        return share;
    }

    /** The sum of the nested statistics at zero lag: the shot noise of all steps but the first and the last. */
    public double nestedVariance(double[] statistics) {
        double sum = 0;
        for (Group group : groups(GroupKind.NESTED)) {
            sum += statistics[group.offset()];
        }
        return sum;
    }

    /** The number of statistics. */
    public int size() {
        return size;
    }

    private void addAdjacent(List<List<Lag>> lags) {
        addBins(GroupKind.ADJACENT, 1, pattern.frames() - 1, 1, j -> new Frames(j, j + 1, j + 1, j + 2), lags);
    }

    /** Shares the steps from {@code from} to just before {@code to} among at most {@code most} groups. */
    private void addBins(GroupKind kind, int from, int to, int most, IntFunction<Frames> term, List<List<Lag>> lags) {
        int bins = Math.min(most, to - from);
        for (int bin = 0; bin < bins; bin++) {
            IntStream steps = IntStream.range(from + bin * (to - from) / bins, from + (bin + 1) * (to - from) / bins);
            add(kind, steps.mapToObj(term).toList(), lags);
        }
    }

    /** Cuts the ramp into blocks of about equal time. The step before a block is skipped, so no read is shared. */
    private void addCross(List<List<Lag>> lags) {
        int last = pattern.frames();
        int start = 0;
        for (int part = 1; part <= PARTS; part++) {
            double time = pattern.time(2) + (pattern.time(last) - pattern.time(2)) * part / PARTS;
            int cut = 3;
            while (cut < last && pattern.time(cut) + pattern.time(cut + 1) < 2 * time) {
                cut++;
            }
            cut = start == 0 ? Math.min(cut, last - 1) : cut;
            if (start > 0 && cut > start) {
                add(GroupKind.CROSS, List.of(new Frames(1, start - 1, start, cut)), lags);
            }
            start = Math.max(start, cut);
        }
    }

    private void add(GroupKind kind, List<Frames> terms, List<List<Lag>> lags) {
        Group group = new Group(kind, terms, lags, size);
        groups.add(group);
        byKind.computeIfAbsent(kind, key -> new ArrayList<>()).add(group);
        size += lags.size();
    }
}
