package org.flatcorr.result.quantity;

import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.model.Lag;

/** What {@code single-pixel-reset} reports. */
public final class ResetQuantities {
    private static final String PERCENT = "%";

    /** The 3×3 shares, dx changing fastest. */
    public static final List<Quantity> KERNEL =
            Lag.within(1).stream().map(lag -> share(lag.dx(), lag.dy())).toList();

    /** The shares two pixels away along the axes. A grid with a period under 6 does not give them. */
    public static final List<Quantity> FAR_SHARES = List.of(share(-2, 0), share(2, 0), share(0, -2), share(0, 2));

    public static final Quantity ALPHA = new Quantity("spr_alpha", PERCENT, "IPC, mean of the four nearest neighbours");
    public static final Quantity ALPHA_H = new Quantity("spr_alpha_h", PERCENT, "IPC along x", "spr_alpha_v");
    public static final Quantity ALPHA_V = new Quantity("spr_alpha_v", PERCENT, "IPC along y", "spr_alpha_h");
    public static final Quantity ALPHA_D = new Quantity("spr_alpha_d", PERCENT, "IPC along the diagonals");
    public static final Quantity TRAILING =
            new Quantity("spr_trailing", PERCENT, "Trailing: share of the next line less the previous");
    public static final Quantity FAST_ODD =
            new Quantity("spr_fast_odd", PERCENT, "Share up the fast axis less that down it");
    public static final Quantity CHANNEL_ASYMMETRY =
            new Quantity("spr_channel_asymmetry", PERCENT, "Part of spr_fast_odd that alternates between channels");
    public static final Quantity SIGNAL = new Quantity("spr_signal", "DN", "Step for which the shares hold");
    public static final Quantity ALPHA_ZERO = new Quantity("spr_alpha_zero", PERCENT, "IPC extrapolated to no step");
    public static final Quantity ALPHA_SLOPE =
            new Quantity("spr_alpha_slope", "ppm/DN", "Growth of the IPC with the step");
    public static final Quantity TRAILING_SLOPE =
            new Quantity("spr_trailing_slope", "ppm/DN", "Growth of the trailing with the step");
    public static final Quantity ALPHA_DIFF =
            new Quantity("spr_alpha_diff", PERCENT, "IPC from resets less IPC from the flats");
    public static final Quantity TRAILING_GROWTH =
            new Quantity("spr_trailing_growth", "ppm/e", "Growth of the trailing with a flat's charge");
    public static final Quantity BFE_ODD =
            new Quantity("spr_bfe_odd", "ppm/e", "Odd part of the BFE across the lines, without trailing");

    /** The shares that every grid gives, and their sums and differences. Each has a map, and a value at each level. */
    public static final List<Quantity> SHARES = Stream.of(
                    List.of(ALPHA, ALPHA_H, ALPHA_V, ALPHA_D), KERNEL, List.of(TRAILING, FAST_ODD))
            .flatMap(List::stream)
            .toList();

    /** In the order of the tables. */
    public static final List<Quantity> ALL = Stream.of(
                    SHARES,
                    List.of(CHANNEL_ASYMMETRY),
                    FAR_SHARES,
                    List.of(SIGNAL, ALPHA_ZERO, ALPHA_SLOPE, TRAILING_SLOPE, ALPHA_DIFF, TRAILING_GROWTH, BFE_ODD))
            .flatMap(List::stream)
            .toList();

    /** Those that a report opens with, and whose maps come first. */
    public static final List<Quantity> HEADLINE = List.of(
            ALPHA, ALPHA_H, ALPHA_V, ALPHA_D, TRAILING, FAST_ODD, CHANNEL_ASYMMETRY, SIGNAL, ALPHA_DIFF, BFE_ODD);

    private ResetQuantities() {}

    /** The share of a pixel's signal that appears at (x+dx, y+dy), such as {@code spr_m1_0}. */
    public static Quantity at(int dx, int dy) {
        return Math.max(Math.abs(dx), Math.abs(dy)) <= 1 ? KERNEL.get(3 * dy + dx + 4) : share(dx, dy);
    }

    private static Quantity share(int dx, int dy) {
        String description = dx == 0 && dy == 0 ? "Share that stays in the pixel" : "Share at (" + dx + "," + dy + ")";
        return new Quantity(key(dx, dy), PERCENT, description, key(dy, dx));
    }

    private static String key(int dx, int dy) {
        return ("spr_" + dx + "_" + dy).replace('-', 'm');
    }
}
