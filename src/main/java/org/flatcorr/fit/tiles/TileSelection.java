package org.flatcorr.fit.tiles;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.option.OptionException;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Which tiles and super-pixels have values, and plain averages over them. A super-pixel is one tile, or several if it
 * is large. It stands or falls by the fraction of its pixels that are usable in tiles that were not rejected.
 *
 * <p>It is immutable: a step of a fit that rejects tiles returns a narrower selection.
 */
public final class TileSelection {
    /** With fewer strips than this, the scatter between them says too little. */
    private static final int MIN_STRIPS = 8;

    /** A tile with less than this fraction of the brightest tenth's signal is in shadow. */
    private static final double SHADOW = 0.1;

    /**
     * What is known before any pixel is read.
     *
     * @param activePixels the light-sensitive pixels of each super-pixel
     * @param minUsable the fraction of those that must be usable
     * @param dropped the super-pixels that the user left out
     */
    public record Layout(List<Tile> tiles, long[] activePixels, double minUsable, List<Integer> dropped) {
        /** The tiles of each super-pixel. */
        private int[][] members() {
            int[][] members = new int[activePixels.length][tiles.size() / activePixels.length];
            int[] filled = new int[activePixels.length];
            for (int tile = 0; tile < tiles.size(); tile++) {
                int owner = tiles.get(tile).superPixel();
                members[owner][filled[owner]++] = tile;
            }
            return members;
        }
    }

    private final Layout layout;
    private final int[] strip;
    private final int[][] members;

    private final int[] usable;
    private final Rejection[] tileRejection;
    private final Rejection[] rejection;
    private final int[] good;

    /**
     * Settles the super-pixels, given what is known of them and of their tiles. It keeps and changes the last two
     * arrays.
     */
    private TileSelection(Layout layout, int[] usable, Rejection[] tileRejection, Rejection[] rejection) {
        this.layout = layout;
        this.usable = usable;
        this.tileRejection = tileRejection;
        this.rejection = rejection;
        strip = layout.tiles.stream().mapToInt(Tile::firstLine).toArray();
        members = layout.members();
        for (int superPixel = 0; superPixel < members.length; superPixel++) {
            if (rejection[superPixel] == null) {
                rejection[superPixel] = judge(superPixel).orElse(null);
            }
            for (int tile : members[superPixel]) {
                if (tileRejection[tile] == null) {
                    tileRejection[tile] = rejection[superPixel];
                }
            }
        }
        good = IntStream.range(0, usable.length)
                .filter(tile -> tileRejection[tile] == null)
                .toArray();
        if (good.length == 0) {
            throw new OptionException(
                    MaskOptions.SPREAD,
                    "No super-pixel can be measured (" + tally() + "). Check that the flats are evenly"
                            + " lit and not saturated in the frames used. For a patchy response, raise --spread or lower"
                            + " --min-usable.");
        }
    }

    /** The tiles that the measurement did not reject, given the usable pixels of each. */
    public static TileSelection of(Layout layout, IntUnaryOperator usable, IntFunction<Optional<Rejection>> rejection) {
        Rejection[] ofSuperPixels = new Rejection[layout.activePixels.length];
        layout.dropped.forEach(superPixel -> ofSuperPixels[superPixel] = Rejection.DROPPED);
        return new TileSelection(
                layout,
                IntStream.range(0, layout.tiles.size()).map(usable).toArray(),
                IntStream.range(0, layout.tiles.size())
                        .mapToObj(tile -> rejection.apply(tile).orElse(null))
                        .toArray(Rejection[]::new),
                ofSuperPixels);
    }

    /**
     * This selection without the good tiles for which {@code fails} holds, and the super-pixels that fall with them.
     */
    public TileSelection without(Rejection reason, IntPredicate fails) {
        int[] failed = Arrays.stream(good).filter(fails).toArray();
        if (failed.length == 0) {
            return this;
        }
        Rejection[] reasons = tileRejection.clone();
        Arrays.stream(failed).forEach(tile -> reasons[tile] = reason);
        return new TileSelection(layout, usable, reasons, rejection.clone());
    }

    /** This selection without the tiles whose signal is far below that of the bright ones. */
    public TileSelection withoutShadows(IntToDoubleFunction signal) {
        double[] sorted = Arrays.stream(good).mapToDouble(signal).sorted().toArray();
        double limit = Math.max(0, SHADOW * sorted[sorted.length * 9 / 10]);
        return without(Rejection.NO_LIGHT, tile -> !(signal.applyAsDouble(tile) > limit));
    }

    public Tile tile(int tile) {
        return layout.tiles.get(tile);
    }

    public int superPixels() {
        return members.length;
    }

    /** Why a super-pixel has no values, if so. */
    public Optional<Rejection> rejection(int superPixel) {
        return Optional.ofNullable(rejection[superPixel]);
    }

    public long usablePixels(int superPixel) {
        long count = 0;
        for (int tile : members[superPixel]) {
            count += tileRejection[tile] == null || rejection[superPixel] != null ? usable[tile] : 0;
        }
        return count;
    }

    public int tiles() {
        return usable.length;
    }

    /** The good tiles, in order. */
    public int[] good() {
        return good;
    }

    /** The super-pixels that have values, in order. */
    public int[] goodSuperPixels() {
        return IntStream.range(0, members.length)
                .filter(superPixel -> rejection[superPixel] == null)
                .toArray();
    }

    /** The good tiles of a super-pixel; none if it is rejected. */
    public int[] good(int superPixel) {
        int[] tiles = new int[members[superPixel].length];
        int count = 0;
        for (int tile : members[superPixel]) {
            if (tileRejection[tile] == null) {
                tiles[count++] = tile;
            }
        }
        return Arrays.copyOf(tiles, count);
    }

    /** The mean over tiles, by their usable pixels, of the values that are finite; NaN if none is. */
    public double mean(int[] tiles, IntToDoubleFunction value) {
        double sum = 0;
        double weight = 0;
        for (int tile : tiles) {
            double v = tileRejection[tile] == null ? value.applyAsDouble(tile) : Double.NaN;
            if (Double.isFinite(v)) {
                sum += usable[tile] * v;
                weight += usable[tile];
            }
        }
        return sum / weight;
    }

    /** The detector's mean of each element of the tiles' arrays. */
    public double[] mean(double[][] perTile) {
        double[] means = new double[perTile[good[0]].length];
        Arrays.setAll(means, i -> mean(good, tile -> perTile[tile][i]));
        return means;
    }

    /** The detector's mean of a vector that every good tile has in full. */
    public double[] meanOf(IntFunction<double[]> vector) {
        double[] mean = new double[vector.apply(good[0]).length];
        double total = Arrays.stream(good).mapToDouble(tile -> usable[tile]).sum();
        for (int tile : good) {
            Vectors.addScaled(mean, vector.apply(tile), usable[tile] / total);
        }
        return mean;
    }

    /**
     * The detector's mean, with the error that the scatter between tiles gives. Tiles of one strip share their
     * reference pixels, so the scatter between strips is used where it is the larger.
     */
    public Estimate estimate(IntToDoubleFunction value) {
        double[] values = ofGood(value);
        double mean = mean(good, tile -> values[tile]);
        double weight = 0;
        double squares = 0;
        int count = 0;
        double[] strips = new double[Arrays.stream(strip).max().orElseThrow() + 1];
        for (int tile : good) {
            double deviation = usable[tile] * (values[tile] - mean);
            if (Double.isFinite(deviation)) {
                weight += usable[tile];
                squares += deviation * deviation;
                strips[strip[tile]] += deviation;
                count++;
            }
        }
        int stripCount = 0;
        double stripSquares = 0;
        for (double deviation : strips) {
            stripCount += deviation == 0 ? 0 : 1;
            stripSquares += deviation * deviation;
        }
        double variance = count < 2 ? Double.NaN : squares * count / (count - 1);
        double stripVariance = stripSquares * stripCount / (stripCount - 1);
        // The strips' estimate is noisy, so it has to stand two of its own errors above the tiles'.
        if (stripCount >= MIN_STRIPS && stripVariance > variance * (1 + Math.sqrt(8.0 / (stripCount - 1)))) {
            variance = stripVariance;
        }
        return new Estimate(mean, Math.sqrt(variance) / weight);
    }

    /** A map of means, without errors, and the detector's {@link #estimate}. */
    public Column column(Quantity quantity, IntToDoubleFunction value) {
        double[] values = ofGood(value);
        return new Column(quantity, estimate(tile -> values[tile]), map(tile -> values[tile]), new double[0]);
    }

    /** The good tiles' values by tile, so that each is worked out once. */
    private double[] ofGood(IntToDoubleFunction value) {
        double[] values = new double[tiles()];
        for (int tile : good) {
            values[tile] = value.applyAsDouble(tile);
        }
        return values;
    }

    /** The mean in each super-pixel. */
    public double[] map(IntToDoubleFunction value) {
        double[] map = new double[members.length];
        for (int superPixel = 0; superPixel < map.length; superPixel++) {
            map[superPixel] = mean(members[superPixel], value);
        }
        return map;
    }

    private Optional<Rejection> judge(int superPixel) {
        if (layout.activePixels[superPixel] == 0) {
            return Optional.of(Rejection.NO_PIXELS);
        }
        if (usablePixels(superPixel) >= layout.minUsable * layout.activePixels[superPixel]) {
            return Optional.empty();
        }
        return Arrays.stream(members[superPixel])
                .mapToObj(tile -> tileRejection[tile])
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> Optional.of(Rejection.FEW_PIXELS));
    }

    /** The rejected super-pixels by reason, in words; empty if there are none. */
    public String tally() {
        Map<Rejection, Integer> counts = new EnumMap<>(Rejection.class);
        Arrays.stream(rejection).filter(Objects::nonNull).forEach(reason -> counts.merge(reason, 1, Integer::sum));
        return counts.entrySet().stream()
                .map(entry -> entry.getKey().reason() + ": " + entry.getValue())
                .collect(Collectors.joining("; "));
    }
}
