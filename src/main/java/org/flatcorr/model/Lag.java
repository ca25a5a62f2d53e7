package org.flatcorr.model;

import java.util.List;
import java.util.stream.IntStream;

/** A displacement between two pixels, the (Δi, Δj) of Hirata &amp; Choi 2020: dx in columns, dy in rows. */
public record Lag(int dx, int dy) {
    /** The 25 lags of a measured kernel, dx changing fastest. */
    public static final List<Lag> MEASURED = within(Kernel.MEASURED_RADIUS);

    /** One lag of each symmetry class (eq. 6) of a measured kernel, besides zero lag. */
    public static final List<Lag> SYMMETRY_CLASSES =
            List.of(new Lag(1, 0), new Lag(1, 1), new Lag(2, 0), new Lag(2, 1), new Lag(2, 2));

    /** Every lag out to a radius, dx changing fastest. */
    public static List<Lag> within(int radius) {
        int side = 2 * radius + 1;
        return IntStream.range(0, side * side)
                .mapToObj(i -> new Lag(i % side - radius, i / side - radius))
                .toList();
    }
}
