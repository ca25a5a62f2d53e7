package org.flatcorr.fit.exposures;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.measure.pairs.PairProbe;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.result.section.ExposureTable;

/** Which flats of a plan agree with the others of their lamp level. Flats are named by their places in the plan. */
public final class Screening {
    /** It takes this many flats to tell which of them differs. */
    static final int FEWEST = 3;

    private final RampPlan plan;
    private final List<LevelScreening> levels = new ArrayList<>();

    /**
     * Tests every level.
     *
     * @param tiles those that can be used
     * @param steps a flat's mean steps over those tiles
     */
    public Screening(RampPlan plan, PairProbe.PairMeasurement pairs, int[] tiles, IntFunction<double[]> steps) {
        this.plan = plan;
        List<RampShapes> shapes = IntStream.range(0, plan.levels().size())
                .mapToObj(level -> new RampShapes(
                        plan.pattern(level), plan.levels().get(level).flats(), steps))
                .toList();
        double[] lights = IntStream.range(0, plan.flats().size())
                .mapToDouble(flat -> shapes.get(plan.levelOf(flat)).light(flat))
                .toArray();
        PairValues variances = PairValues.variances(pairs, tiles, flat -> lights[flat]);
        PairValues centres = PairValues.centres(pairs, tiles, flat -> lights[flat]);
        for (int level = 0; level < shapes.size(); level++) {
            levels.add(new LevelScreening(plan.levels().get(level).flats(), shapes.get(level), variances, centres));
        }
    }

    public RampPlan plan() {
        return plan;
    }

    /** Single flats that disagree with their level, and groups that have another pattern. */
    public List<Disagreement> faults() {
        return levels.stream().flatMap(level -> level.faults().stream()).toList();
    }

    /** The flats that may be compared with each other. One that disagrees with all others is in no group. */
    public List<List<Integer>> groups() {
        return levels.stream().flatMap(level -> level.groups().stream()).toList();
    }

    /**
     * The first flat of each level against its later ones, whether or not they agree. Fainter levels have little say in
     * the statistics, so there only the ramps' shapes are compared.
     */
    public List<Disagreement> firstAgainstLater() {
        return IntStream.range(0, levels.size())
                .boxed()
                .flatMap(level -> levels.get(level).firstAgainstLater().stream()
                        .filter(one -> level == 0 || one.trait() == Disagreement.Trait.SHAPE))
                .toList();
    }

    public ExposureTable.FlatOffsets offsets(int flat) {
        return levels.get(plan.levelOf(flat)).offsets(flat);
    }

    /** The names of some flats, for a sentence. */
    public String names(List<Integer> flats) {
        return flats.stream().map(plan::name).collect(Collectors.joining(", "));
    }
}
