package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.measure.tile.Rejection;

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
}
