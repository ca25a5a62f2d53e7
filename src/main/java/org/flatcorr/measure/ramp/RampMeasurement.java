package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.bias.Settling;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;

/** What the pass over the pixels found for the whole-ramp fit, tile by tile. */
public record RampMeasurement(RampPlan plan, List<OfTile> tiles) {
    /**
     * The findings in one tile.
     *
     * @param comparisons the statistics of each of the plan's comparisons
     * @param darks those of the darks, if the plan has any
     * @param steps for each of the plan's flats, its mean signal in each step of its range, in DN; no elements where
     *     too few pixels were left
     */
    public record OfTile(List<RampStatistics> comparisons, Optional<RampStatistics> darks, float[][] steps) {
        /** Why the tile cannot be used, if so. */
        public Optional<Rejection> rejection() {
            boolean complete = Arrays.stream(steps).allMatch(ofFlat -> ofFlat.length > 0);
            return Stream.concat(comparisons.stream(), darks.stream())
                    .flatMap(statistics -> statistics.rejection().stream())
                    .findFirst()
                    .or(() -> complete ? Optional.empty() : Optional.of(Rejection.FEW_PIXELS));
        }
    }

    /** The same with the settling after the reset taken off all mean steps, given the times of the exposures' frames. */
    public RampMeasurement less(Settling settling, ReadPattern ofFlats, ReadPattern ofDarks) {
        if (settling.isNothing()) {
            return this;
        }
        return new RampMeasurement(
                plan,
                IntStream.range(0, tiles.size())
                        .mapToObj(
                                t -> less(tiles.get(t), new Rise(settling, t, ofFlats), new Rise(settling, t, ofDarks)))
                        .toList());
    }

    /** The settling of one tile, by frames. */
    private record Rise(Settling settling, int tile, ReadPattern times) {
        double between(int from, int to) {
            return settling.rise(tile, times.time(from), times.time(to));
        }

        /** In each step, the mean over some lists of frames. */
        IntToDoubleFunction meanStep(List<int[]> frames) {
            return j -> frames.stream()
                    .mapToDouble(some -> between(some[j], some[j + 1]))
                    .average()
                    .orElseThrow();
        }
    }

    private OfTile less(OfTile tile, Rise ofFlats, Rise ofDarks) {
        float[][] steps = new float[tile.steps.length][];
        for (int flat = 0; flat < steps.length; flat++) {
            int first = plan.levels().get(plan.levelOf(flat)).range().first();
            steps[flat] = tile.steps[flat].clone();
            for (int j = 0; j < steps[flat].length; j++) {
                steps[flat][j] -= (float) ofFlats.between(first + j, first + j + 1);
            }
        }
        return new OfTile(
                IntStream.range(0, tile.comparisons.size())
                        .mapToObj(c -> tile.comparisons
                                .get(c)
                                .lessFromSteps(ofFlats.meanStep(plan.comparisons().get(c).members().stream()
                                        .map(Comparison.Member::frames)
                                        .toList())))
                        .toList(),
                tile.darks.map(
                        darks -> darks.lessFromSteps(ofDarks.meanStep(plan.darks().orElseThrow().stretches().stream()
                                .map(FrameRange::frames)
                                .toList()))),
                steps);
    }
}
