package org.flatcorr.simulate.settings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.simulate.text.KernelText;
import org.flatcorr.simulate.text.ListSyntax;

/** The options of a simulation. The defaults are the detector of Hirata &amp; Choi 2020, with white noise only. */
public final class SimulationOptions {
    /** The pixels of an array along x and y, its border included. */
    public record Size(int width, int height) {
        @Override
        public String toString() {
            return width + "x" + height;
        }
    }

    public static final int MAX_SUBSTEPS = 1000;

    /** The top of the converter's 16 bits. */
    public static final int MAX_DN = 65535;

    /** The most flats, and the most darks: their files are numbered with three digits. */
    static final int MAX_EXPOSURES = 999;

    private static final int MAX_SIDE = 16384;

    public static final Option<Integer> FLATS =
            Option.of("flats", Syntax.integer(0, MAX_EXPOSURES), 3, "Number of flats, at each lamp level.");
    public static final Option<Integer> DARKS =
            Option.of("darks", Syntax.integer(0, MAX_EXPOSURES), 3, "Number of darks.");
    public static final Option<Size> SIZE = Option.of(
            "size",
            Syntax.of("WxH", SimulationOptions::parseSize, Size::toString),
            new Size(4096, 4096),
            "Pixels along x and y, the border included. One number gives a square.");
    public static final Option<Integer> FRAMES =
            Option.of("frames", Syntax.integer(1, Schedule.MAX_FRAMES), 66, "Stored frames in each ramp.");
    public static final Option<Integer> DARK_FRAMES = Option.of(
            "dark-frames",
            Syntax.integer(1, Schedule.MAX_FRAMES),
            "Stored frames in each dark. Default: as in the first flat.");
    public static final Option<List<Double>> LEVELS = Option.of(
            "levels",
            ListSyntax.of("X,...", Syntax.real(1e-6, 1)),
            "Lamp levels, as fractions of the light in charge-per-frame, such as 1,0.5,0.06. Default: 1.");
    public static final Option<List<Integer>> LEVEL_FLATS = Option.of(
            "level-flats",
            ListSyntax.of("N,...", Syntax.integer(1, MAX_EXPOSURES)),
            "Number of flats at each lamp level. Default: flats at each.");
    public static final Option<List<Integer>> LEVEL_FRAMES = Option.of(
            "level-frames",
            ListSyntax.of("N,...", Syntax.integer(1, Schedule.MAX_FRAMES)),
            "Stored frames in the flats of each lamp level. Default: frames at each.");
    public static final Option<Integer> SEED =
            Option.of("seed", Syntax.integer(0, Integer.MAX_VALUE), 1, "Seed of all random numbers.");
    public static final Option<Integer> SUBSTEPS = Option.of(
            "substeps",
            Syntax.integer(1, MAX_SUBSTEPS),
            "Steps in which a frame's charge is collected. Default: the fewest that keep the variance right to"
                    + " 0.003%, which is 1 for the paper's detector.");

    public static final Option<Double> GAIN = real("gain", 0.001, 1000, 2.06, "Gain in e/DN.");
    public static final Option<Double> CHARGE_PER_FRAME = real(
            "charge-per-frame",
            0,
            1e7,
            1460.39,
            "Charge that a flat collects per frame time, in e, dark current included.");
    public static final Option<Double> FLUX =
            Option.of("flux", Syntax.real(0, 1e7), "The light in photons/s per pixel, in place of charge-per-frame.");
    public static final Option<Double> QE = real("qe", 0, 1, 0.95, "Quantum efficiency, which multiplies flux.");
    public static final Option<Double> FRAME_TIME = real("frame-time", 1e-6, 1e4, 2.75, "Seconds from read to read.");
    public static final Option<Double> DARK_CURRENT = real("dark-current", 0, 1e6, 0.191, "Dark current in e/s.");
    public static final Option<Double> ALPHA = real("alpha", -10, 10, 1.69, "IPC along x and y, in %.");
    public static final Option<Double> ALPHA_H =
            Option.of("alpha-h", Syntax.real(-10, 10), "IPC along x, in %. Default: alpha.");
    public static final Option<Double> ALPHA_V =
            Option.of("alpha-v", Syntax.real(-10, 10), "IPC along y, in %. Default: alpha.");
    public static final Option<Double> ALPHA_D = real("alpha-d", -5, 5, 0, "IPC along the diagonals, in %.");
    public static final Option<Double> BETA =
            real("beta", -100, 100, 0.58, "Non-linearity in ppm/e: the signal is (Q - beta Q^2)/gain.");
    public static final Option<List<Double>> HIGHER_ORDERS = Option.of(
            "higher-orders",
            Syntax.of(
                    "b3,b4,...",
                    SimulationOptions::parseOrders,
                    list -> list.stream().map(Text::number).collect(Collectors.joining(","))),
            "Further terms -b3 Q^3 - b4 Q^4 ... of the non-linearity, with Q in e; such as 2e-12.");
    public static final Option<Kernel> BFE = Option.of(
            "bfe",
            KernelText.SYNTAX,
            Detector.PAPER.bfe(),
            "The BFE kernel a in ppm/e. Rows go from the lowest dy up, between slashes, and their values from the"
                    + " lowest dx up, between commas: 0,0.3,0/0.3,-1.2,0.3/0,0.3,0.");
    public static final Option<Path> BFE_FILE =
            Option.of("bfe-file", Syntax.file("FILE"), "A text file with the BFE kernel, one row on each line.");
    public static final Option<Double> BFE_SCALE =
            real("bfe-scale", -1e7, 1e7, 1, "A factor on the BFE kernel, such as 1e6 for one that is in 1/e.");
    public static final Option<Double> SUM_A = Option.of(
            "sum-a",
            Syntax.real(-100, 100),
            "The sum of the BFE kernel in ppm/e, reached by changing its centre. Default: the kernel's own sum.");
    public static final Option<Double> NLIPC = real(
            "nlipc", -10, 10, 0, "Non-linear IPC along x and y: the growth of alpha with the mean charge, in ppm/e.");
    public static final Option<Double> NLIPC_H =
            Option.of("nlipc-h", Syntax.real(-10, 10), "Non-linear IPC along x, in ppm/e. Default: nlipc.");
    public static final Option<Double> NLIPC_V =
            Option.of("nlipc-v", Syntax.real(-10, 10), "Non-linear IPC along y, in ppm/e. Default: nlipc.");
    public static final Option<Double> RESET_LEVEL =
            real("reset-level", -1e6, 1e6, 0, "The charge that a reset leaves in each pixel, in e.");

    public static final Option<Path> RESPONSE = Option.of(
            "response",
            Syntax.file("FILE"),
            "A response curve in place of beta: a table with the columns linear_dn and measured_dn, in DN above the"
                    + " pedestal.");
    public static final Option<ResponseTable> RESPONSE_POINTS = Option.of(
            "response-points",
            ResponseTable.SYNTAX,
            "The same table without a file, as linear:measured DN, such as 0:0,20000:19500,40000:38000.");
    public static final Option<Ripple> CONVERTER_RIPPLE = Option.of(
            "converter-ripple",
            Ripple.SYNTAX,
            "The converters' integral non-linearity: a sine in the raw value, with this amplitude and period in DN.");
    public static final Option<Double> RIPPLE_PHASE_SPREAD = Option.of(
            "ripple-phase-spread",
            Syntax.real(0, 360),
            "The range, in degrees, from which each channel's phase of the ripple is drawn; 0 gives all channels the same phase."
                    + " Default: 360.");
    public static final Option<List<Variation>> VARY = Option.many(
            "vary",
            Variation.SYNTAX,
            "Lets a property vary over the array, such as gain:channels:3. WHAT is gain, alpha, alpha-d, beta, bfe,"
                    + " sum-a, nlipc or light. SHAPE is x, y, channels, patch, waves or pixels. Several multiply.");

    public static final Option<int[]> GROUPS = Option.of(
            "groups",
            Syntax.integers("averaged,dropped", parts -> parts, parts -> parts),
            "The reads averaged in each frame, and the reads dropped after them. Default: 1,0.");
    public static final Option<ReadPattern> READ_PATTERN = Option.of(
            "read-pattern",
            Schedule.SYNTAX,
            "The reads of each frame, counted from 1, such as 1,2,4,8-11; a range is averaged. It sets the number of"
                    + " frames.");
    public static final Option<int[]> RESET_FRAMES = Option.of(
            "reset-frames",
            Syntax.of("N,...", Syntax::parseIntegers, Text::list),
            new int[] {1},
            "The frames that are read just as the pixels are reset; 0 is one frame time before the first read.");
    public static final Option<Integer> BORDER =
            Option.of("border", Syntax.integer(0, 1000), 4, "Width of the border of reference pixels.");
    public static final Option<Geometry.Axis> FAST_AXIS = Option.of(
            "fast-axis",
            Syntax.choice(Geometry.Axis.class),
            Geometry.Axis.X,
            "The axis along which a channel is read.");
    public static final Option<Integer> CHANNELS = Option.of(
            "channels",
            Syntax.integer(1, MAX_SIDE),
            "Number of output channels. Default: one per 128 pixels where that comes out even, else 1.");
    public static final Option<Boolean> SAME_DIRECTION =
            Option.flag("same-direction", "Reads all channels the same way. Otherwise every second one is reversed.");
    public static final Option<Integer> ROW_OVERHEAD =
            Option.of("row-overhead", Syntax.integer(0, 10_000), 8, "Pixel times between the reading of two rows.");
    public static final Option<Integer> FRAME_OVERHEAD =
            Option.of("frame-overhead", Syntax.integer(0, 100_000), 1, "Row times between two reads of the array.");
    public static final Option<Polarity> POLARITY = Option.of(
            "polarity",
            Syntax.choice(Polarity.class),
            Polarity.ASCENDING,
            "Which way the values move as charge collects. Descending stores 65535 less the signal.");
    public static final Option<Double> BIAS = real("bias", -1e7, 1e7, 19222, "The signal of an empty pixel, in e.");

    public static final Option<Double> READ_NOISE = noise("read-noise", 4, "White noise of one read");
    public static final Option<Double> FLAT_READ_NOISE = Option.of(
            "flat-read-noise",
            Syntax.real(0, 1e4),
            "White noise of one read in the flats, in e rms. Default: read-noise.");
    public static final Option<Boolean> HXRG_NOISE = Option.flag(
            "hxrg-noise",
            "The paper's HxRG noise. It changes these defaults: pedestal 4, stripes 3, channel-stripes 1,"
                    + " alternating-columns 1, reset-noise 29, reference-noise-ratio 0.8.");
    public static final Option<Double> PEDESTAL =
            noise("pedestal", 0, "Drift of the whole array's level between reads");
    public static final Option<Double> STRIPES = noise("stripes", 0, "1/f noise common to all channels");
    public static final Option<Double> CHANNEL_STRIPES = noise("channel-stripes", 0, "1/f noise of each channel");
    public static final Option<Double> ALTERNATING_COLUMNS =
            noise("alternating-columns", 0, "1/f noise of a channel's even columns, and another of its odd ones");
    public static final Option<Double> RESET_NOISE = noise("reset-noise", 0, "Offset of each pixel, new at each reset");
    public static final Option<Double> REFERENCE_NOISE_RATIO =
            real("reference-noise-ratio", 0, 100, 1, "The reference pixels' white noise over the other pixels'.");

    public static final Option<Double> FLAT_PATTERN =
            real("flat-pattern", 0, 30, 0, "Scatter of the pixels' response to light, in % rms.");
    public static final Option<Double> LAMP_VARIATION =
            real("lamp-variation", 0, 50, 0, "Scatter of the light from flat to flat, in % rms.");
    public static final Option<Double> DEAD_PIXELS =
            real("dead-pixels", 0, 0.4, 0, "The fraction of pixels that collect nothing.");
    public static final Option<Double> HOT_PIXELS =
            real("hot-pixels", 0, 0.4, 0, "The fraction of pixels with a high dark current.");
    public static final Option<Double> HOT_CURRENT = real(
            "hot-current",
            0.001,
            1e7,
            200,
            "The highest dark current of a hot pixel, in e/s; the lowest is 1/10 of it.");
    public static final Option<Double> COSMIC_RAYS =
            real("cosmic-rays", 0, 1e5, 0, "Cosmic-ray hits per second on a million pixels.");
    public static final Option<Double> COSMIC_CHARGE = real(
            "cosmic-charge", 1, 1e7, 15000, "The most that a hit leaves in one pixel, in e; the least is 1/30 of it.");
    public static final Option<Double> FULL_WELL = Option.of(
            "full-well",
            Syntax.real(1, 1e9),
            "The charge at which a pixel saturates, in e. Default: only the 16-bit converter saturates.");
    public static final Option<Double> FULL_WELL_SPREAD =
            real("full-well-spread", 0, 30, 0, "Scatter of the pixels' full wells, in % rms.");
    public static final Option<Integer> SATURATED_VALUE = Option.of(
            "saturated-value",
            Syntax.integer(0, MAX_DN),
            "The DN stored for a saturated pixel, such as 0. Default: the level at which it stopped.");

    /** The options that make up a {@link Detector}. */
    public static final List<Option<?>> DETECTOR = List.of(
            GAIN,
            CHARGE_PER_FRAME,
            FLUX,
            QE,
            FRAME_TIME,
            DARK_CURRENT,
            ALPHA,
            ALPHA_H,
            ALPHA_V,
            ALPHA_D,
            BETA,
            HIGHER_ORDERS,
            BFE,
            BFE_FILE,
            BFE_SCALE,
            SUM_A,
            NLIPC,
            NLIPC_H,
            NLIPC_V,
            RESET_LEVEL);

    public static final List<Option<?>> ALL = Stream.<List<Option<?>>>of(
                    List.of(FLATS, DARKS, SIZE, FRAMES, DARK_FRAMES, LEVELS, LEVEL_FLATS, LEVEL_FRAMES, SEED, SUBSTEPS),
                    DETECTOR,
                    List.of(RESPONSE, RESPONSE_POINTS, CONVERTER_RIPPLE, RIPPLE_PHASE_SPREAD, VARY),
                    List.of(GROUPS, READ_PATTERN, RESET_FRAMES, BORDER, FAST_AXIS, CHANNELS, SAME_DIRECTION),
                    List.of(ROW_OVERHEAD, FRAME_OVERHEAD, POLARITY, BIAS),
                    List.of(READ_NOISE, FLAT_READ_NOISE, HXRG_NOISE, PEDESTAL, STRIPES, CHANNEL_STRIPES),
                    List.of(ALTERNATING_COLUMNS, RESET_NOISE, REFERENCE_NOISE_RATIO),
                    List.of(FLAT_PATTERN, LAMP_VARIATION, DEAD_PIXELS, HOT_PIXELS, HOT_CURRENT),
                    List.of(COSMIC_RAYS, COSMIC_CHARGE, FULL_WELL, FULL_WELL_SPREAD, SATURATED_VALUE),
                    List.of(
                            VisibleLight.QUANTUM_YIELD,
                            VisibleLight.DIFFUSION,
                            LopsidedIpc.KERNEL,
                            ResetGrid.GRID,
                            ResetGrid.SIGNAL),
                    SceneOptions.ALL,
                    LabOptions.ALL)
            .flatMap(List::stream)
            .toList();

    private SimulationOptions() {}

    /** The values for words such as {@code "size=256 frames=22 hxrg-noise"}. */
    public static OptionValues parse(String words) {
        OptionValues values = OptionValues.NONE;
        for (String word : words.isBlank() ? new String[0] : words.strip().split("\\s+", -1)) {
            String[] parts = word.split("=", 2);
            Option<?> option = ALL.stream()
                    .filter(candidate -> candidate.name().equals(parts[0]))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("there is no option " + parts[0]));
            List<String> texts = new ArrayList<>(option.repeats() ? values.texts(option) : List.of());
            texts.add(parts.length > 1 ? parts[1] : "true");
            values = values.withText(option, texts);
        }
        return values;
    }

    private static Option<Double> real(String name, double min, double max, double fallback, String help) {
        return Option.of(name, Syntax.real(min, max), fallback, help);
    }

    private static Option<Double> noise(String name, double fallback, String what) {
        return real(name, 0, 1e4, fallback, what + ", in e rms.");
    }

    private static Size parseSize(String text) {
        String[] sides = text.split("[xX×]", 2);
        return new Size(
                Syntax.parseInteger(sides[0], 1, MAX_SIDE), Syntax.parseInteger(sides[sides.length - 1], 1, MAX_SIDE));
    }

    private static List<Double> parseOrders(String text) {
        String[] terms = text.split(",", -1);
        if (terms.length > Quantities.MAX_ORDER - 2) {
            throw new IllegalArgumentException("expected terms up to order " + Quantities.MAX_ORDER + " at most");
        }
        return IntStream.range(0, terms.length)
                .mapToObj(i -> {
                    double limit = Double.parseDouble("1e-" + 3 * (i + 2));
                    return Syntax.parseReal(terms[i], -limit, limit);
                })
                .toList();
    }
}
