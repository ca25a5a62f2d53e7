package org.flatcorr.model;

import java.util.Arrays;

/**
 * An immutable square table of values at lags (dx, dy), zero beyond its radius. It holds what Hirata &amp; Choi 2020
 * index by (Δi, Δj): the area kernel a (eq. 1), the IPC kernel K (eq. 8) and the correlations C_abcd (eq. 12).
 */
public final class Kernel {
    /** The radius of the kernels that are measured: 5×5. */
    public static final int MEASURED_RADIUS = 2;

    public static final Kernel ZERO = of(0, (dx, dy) -> 0);

    /** A value at each lag. */
    @FunctionalInterface
    public interface Values {
        double at(int dx, int dy);
    }

    private final int radius;

    /** Row after row, from the lag (−radius, −radius), with dx changing fastest. */
    private final double[] values;

    private Kernel(int radius, double[] values) {
        this.radius = radius;
        this.values = values;
    }

    public static Kernel of(int radius, Values source) {
        int side = 2 * radius + 1;
        double[] values = new double[side * side];
        for (int i = 0; i < values.length; i++) {
            values[i] = source.at(i % side - radius, i / side - radius);
        }
        return new Kernel(radius, values);
    }

    /** From rows in order of rising dy, each in order of rising dx. */
    public static Kernel ofRows(double[]... rows) {
        int side = rows.length;
        if (side % 2 == 0 || Arrays.stream(rows).anyMatch(row -> row.length != side)) {
            throw new IllegalArgumentException("a kernel is square with an odd side, but this has " + side + " rows");
        }
        return of(side / 2, (dx, dy) -> rows[dy + side / 2][dx + side / 2]);
    }

    /** The 5×5 kernel whose values, in the order of {@link Lag#MEASURED}, start at {@code offset}. */
    public static Kernel measured(double[] values, int offset) {
        return new Kernel(MEASURED_RADIUS, Arrays.copyOfRange(values, offset, offset + Lag.MEASURED.size()));
    }

    /** The kernel that is {@code value} at zero lag and zero elsewhere. */
    public static Kernel point(double value) {
        return of(0, (dx, dy) -> value);
    }

    /** The 3×3 kernel with values at zero lag, at (±1, 0) and at (0, ±1), and none on the diagonals. */
    public static Kernel cross(double centre, double horizontal, double vertical) {
        return ofRows(new double[] {0, vertical, 0}, new double[] {horizontal, centre, horizontal}, new double[] {
            0, vertical, 0
        });
    }

    /** The largest |dx| and |dy| that it holds. */
    public int radius() {
        return radius;
    }

    public double at(int dx, int dy) {
        return Math.abs(dx) > radius || Math.abs(dy) > radius
                ? 0
                : values[(dy + radius) * (2 * radius + 1) + dx + radius];
    }

    public double at(Lag lag) {
        return at(lag.dx(), lag.dy());
    }

    public double sum() {
        return Arrays.stream(values).sum();
    }

    public double largestMagnitude() {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }

    /** The mean over the rotations and reflections of a lag, written &lt;dx,dy&gt; (eq. 6). */
    public double symmetryAverage(int dx, int dy) {
        return (mirrorAverage(dx, dy) + mirrorAverage(dy, dx)) / 2;
    }

    /** The mean over (±dx, ±dy). */
    public double mirrorAverage(int dx, int dy) {
        return (at(dx, dy) + at(-dx, dy) + at(dx, -dy) + at(-dx, -dy)) / 4;
    }

    /** The sum, with the larger of the two radii. */
    public Kernel plus(Kernel other) {
        return of(Math.max(radius, other.radius), (dx, dy) -> at(dx, dy) + other.at(dx, dy));
    }

    public Kernel times(double factor) {
        return of(radius, (dx, dy) -> factor * at(dx, dy));
    }

    /** The kernel with every lag negated. */
    public Kernel flipped() {
        return of(radius, (dx, dy) -> at(-dx, -dy));
    }

    /** The part that is the same at opposite lags. */
    public Kernel evenPart() {
        return of(radius, (dx, dy) -> (at(dx, dy) + at(-dx, -dy)) / 2);
    }

    /** The kernel with x and y exchanged. */
    public Kernel transposed() {
        return of(radius, (dx, dy) -> at(dy, dx));
    }

    /** The kernel cut, or padded with zeros, to another radius. */
    public Kernel resized(int newRadius) {
        return of(newRadius, this::at);
    }

    /** Σ this(Δ′)·other(Δ − Δ′), which the paper writes as a product in brackets, such as [K²a]. The radii add. */
    public Kernel convolve(Kernel other) {
        return of(radius + other.radius, (dx, dy) -> {
            double sum = 0;
            for (int y = -radius; y <= radius; y++) {
                for (int x = -radius; x <= radius; x++) {
                    sum += at(x, y) * other.at(dx - x, dy - y);
                }
            }
            return sum;
        });
    }
}
