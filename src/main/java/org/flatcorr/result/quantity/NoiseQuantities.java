package org.flatcorr.result.quantity;

import java.util.List;
import java.util.stream.Stream;

/**
 * What {@code noise} reports. A key that ends in {@code _dn} is always there. Its twin in {@code _e} needs the gain, and
 * for a current also the frame time.
 */
public final class NoiseQuantities {
    /** A quantity in DN, and the same in electrons. */
    public record Twins(Quantity dn, Quantity electrons) {
        private static Twins of(String key, String description) {
            return new Twins(new Quantity(key + "_dn", "DN", description), new Quantity(key + "_e", "e", description));
        }

        private static Twins current(String key, String description) {
            return new Twins(
                    new Quantity(key + "_dn", "DN/frame", description), new Quantity(key + "_e", "e/s", description));
        }
    }

    public static final Twins CDS_NOISE = Twins.of("cds_noise", "CDS noise");
    public static final Twins READ_NOISE = Twins.of("read_noise", "White noise of one read");
    public static final Twins RESET_NOISE = Twins.of("reset_noise", "Reset noise");
    public static final Twins TOTAL_NOISE = Twins.of("total_noise", "Total noise of a ramp");
    public static final Twins DARK_CURRENT = Twins.current("dark_current", "Dark current");
    public static final Twins STRIPES = Twins.of("stripes", "1/f noise common to all channels");
    public static final Twins CHANNEL_STRIPES = Twins.of("channel_stripes", "1/f noise of each channel");
    public static final Twins ALTERNATING_COLUMNS = Twins.of("alternating_columns", "1/f noise of alternating columns");
    public static final Twins PEDESTAL = Twins.of("pedestal", "Drift of the whole array between reads");
    public static final Twins BIAS_SCATTER = Twins.of("bias_scatter", "Scatter of the bias between pixels");
    public static final Twins HOT_CURRENT = Twins.current("hot_current", "Geometric mean of the hot pixels' excess");
    public static final Twins TELEGRAPH_JUMP = Twins.of("telegraph_jump", "Mean jump of the telegraph pixels");

    public static final Quantity BIAS = new Quantity("bias_dn", "DN", "Bias, as stored");
    public static final Quantity READ_NOISE_SCATTER =
            new Quantity("read_noise_scatter", "%", "Scatter of the white noise between pixels");
    public static final Quantity DARK_CURRENT_SCATTER =
            new Quantity("dark_current_scatter", "%", "Scatter of the dark current between pixels");
    public static final Quantity REFERENCE_NOISE_RATIO =
            new Quantity("reference_noise_ratio", "", "Reference pixels' white noise over the others'");
    public static final Quantity HOT_PIXELS = new Quantity("hot_pixels", "%", "Hot pixels");
    public static final Quantity TELEGRAPH_PIXELS = new Quantity("telegraph_pixels", "%", "Telegraph pixels");
    public static final Quantity DEAD_PIXELS = new Quantity("dead_pixels", "%", "Dead pixels");
    public static final Quantity NOISY_PIXELS = new Quantity("noisy_pixels", "%", "Other noisy pixels");
    public static final Quantity TELEGRAPH_RATE =
            new Quantity("telegraph_rate", "1/frame", "Switches of a telegraph pixel");
    public static final Quantity CODE_WIDTHS =
            new Quantity("code_widths", "%", "Scatter of the converters' code widths");

    private static final List<Twins> CHIEF = List.of(CDS_NOISE, READ_NOISE, RESET_NOISE, TOTAL_NOISE, DARK_CURRENT);
    private static final List<Twins> SHARED = List.of(STRIPES, CHANNEL_STRIPES, ALTERNATING_COLUMNS, PEDESTAL);

    /** In the order of the tables. */
    public static final List<Quantity> ALL = Stream.of(
                    both(CHIEF),
                    both(SHARED),
                    Stream.of(BIAS),
                    both(List.of(BIAS_SCATTER)),
                    Stream.of(READ_NOISE_SCATTER, DARK_CURRENT_SCATTER, REFERENCE_NOISE_RATIO, CODE_WIDTHS),
                    Stream.of(HOT_PIXELS, TELEGRAPH_PIXELS, DEAD_PIXELS, NOISY_PIXELS),
                    both(List.of(HOT_CURRENT, TELEGRAPH_JUMP)),
                    Stream.of(TELEGRAPH_RATE))
            .flatMap(some -> some)
            .toList();

    /** Those that a report opens with, and whose maps come first. */
    public static final List<Quantity> HEADLINE = Stream.of(
                    CHIEF.stream().map(Twins::electrons),
                    CHIEF.stream().map(Twins::dn),
                    Stream.of(BIAS, HOT_PIXELS, TELEGRAPH_PIXELS))
            .flatMap(some -> some)
            .toList();

    private NoiseQuantities() {}

    private static Stream<Quantity> both(List<Twins> twins) {
        return twins.stream().flatMap(pair -> Stream.of(pair.dn(), pair.electrons()));
    }
}
