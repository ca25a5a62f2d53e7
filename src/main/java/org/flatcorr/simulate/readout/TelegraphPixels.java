package org.flatcorr.simulate.readout;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.LabOptions;

/**
 * The light-sensitive pixels that have random telegraph noise, the same in every exposure.
 *
 * @param rows those of each row of the array
 * @param rate the chance of a switch in one frame time
 */
public record TelegraphPixels(List<List<Jumper>> rows, double rate) {
    /** The smallest jump, as a fraction of the largest. */
    private static final double SMALLEST = 1.0 / 6;

    /** A pixel whose two levels are {@code jump} electrons apart. */
    public record Jumper(int x, float jump) {}

    static TelegraphPixels of(OptionValues values, Geometry geometry, Deviates random) {
        double fraction = values.find(LabOptions.TELEGRAPH_PIXELS).orElse(0.0);
        double largest = values.find(LabOptions.TELEGRAPH_SIZE).orElse(LabOptions.DEFAULT_TELEGRAPH_SIZE);
        Region active = geometry.active();
        List<List<Jumper>> rows = new ArrayList<>();
        for (int y = 0; y < geometry.height(); y++) {
            Deviates draws = random.branch(Deviates.Purpose.TELEGRAPH_PIXELS).branch(y);
            rows.add(y >= active.y() && y < active.yEnd() ? row(active, fraction, largest, draws) : List.of());
        }
        return new TelegraphPixels(
                List.copyOf(rows), values.find(LabOptions.TELEGRAPH_RATE).orElse(LabOptions.DEFAULT_TELEGRAPH_RATE));
    }

    private static List<Jumper> row(Region active, double fraction, double largest, Deviates draws) {
        List<Jumper> row = new ArrayList<>();
        for (long i = 0, x = active.x() - 1L; ; i += 2) {
            x += draws.gap(i, fraction);
            if (x >= active.xEnd()) {
                return List.copyOf(row);
            }
            row.add(new Jumper((int) x, (float) (largest * (SMALLEST + (1 - SMALLEST) * draws.uniform(i + 1)))));
        }
    }
}
