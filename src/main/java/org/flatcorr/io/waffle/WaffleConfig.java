package org.flatcorr.io.waffle;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.quantity.Quantity;

/**
 * A solid-waffle configuration file, as FlatCorr's options. {@code docs/solid-waffle.md} maps the keys.
 *
 * @param stem what the names of the outputs begin with, folders included
 * @param polynomialOrder that of NLPOLY, or 0; it sets the summary's columns, though the fit's is from 2 to 8
 * @param slopes the tests that were asked for, in the order of the summary's columns
 * @param logSteps whether hot pixels are followed in steps that grow with time
 * @param visible the visible-light part, if there is one to run
 * @param warnings what was passed over, or is done differently
 */
public record WaffleConfig(
        Path file,
        String stem,
        OptionValues options,
        int polynomialOrder,
        List<Quantity> slopes,
        boolean logSteps,
        Optional<VisibleRun> visible,
        List<String> warnings) {
    private static final int HOT_STEP = 5;

    /** An error of this many frame times in the reset moves the gain by under 0.1%, even in a bright flat. */
    private static final double SAME_TIME = 0.05;

    /** The key that sets each option which the analysis may refuse. */
    private static final Map<Option<?>, WaffleKey> KEYS = Map.of(
            AnalysisOptions.GRID, WaffleKey.NBIN,
            AnalysisOptions.FRAMES, WaffleKey.TIME,
            AnalysisOptions.RESET_FRAME, WaffleKey.TIMEREF,
            AnalysisOptions.MU_PRIME, WaffleKey.CHAR,
            AnalysisOptions.NLPOLY, WaffleKey.NLPOLY,
            AnalysisOptions.TEST_2A, WaffleKey.TIME2A,
            AnalysisOptions.TEST_2B, WaffleKey.TIME2B,
            AnalysisOptions.TEST_3, WaffleKey.TIME3,
            AnalysisOptions.DROP, WaffleKey.MASK,
            MaskOptions.SPREAD, WaffleKey.SPREAD);

    /** Reads a file. A value that makes no sense is an {@link InputException} that names its line. */
    public static WaffleConfig read(Path file) {
        return new WaffleParser(file).parse();
    }

    /** The same run, with its outputs in {@code folder} in place of the stem's own. */
    public WaffleConfig writingTo(Path folder) {
        return new WaffleConfig(
                file,
                folder.resolve(prefix() + "_").toString().replaceFirst("_$", ""),
                options,
                polynomialOrder,
                slopes,
                logSteps,
                visible,
                warnings);
    }

    /** The message of an error, followed by the key that sets its option in this file, if there is one. */
    public String explain(OptionException error) {
        WaffleKey key = KEYS.get(error.option());
        return error.getMessage()
                + (key == null ? "" : " In " + file + ", " + error.option().name() + " is set by the key " + key + ".");
    }

    /**
     * The warning that a flat's file puts the reset at another frame than TIMEREF does, if one does. The configuration
     * holds all the same, as it does in solid-waffle.
     */
    public Optional<String> resetWarning(List<Ramp> flats) {
        double used = options.get(AnalysisOptions.RESET_FRAME);
        return flats.stream()
                .filter(flat ->
                        flat.stated().reset().isPresent() && flat.pattern().isEven())
                .filter(flat -> Math.abs(statedResetFrame(flat) - used) > SAME_TIME)
                .findFirst()
                .map(flat -> {
                    String stated = Text.number(Math.rint(100 * statedResetFrame(flat)) / 100);
                    return flat.name() + " has its reset at frame " + stated + ", but TIMEREF is " + Text.number(used)
                            + ", which was used as solid-waffle would. The gain, beta and the kernel depend on it. Put"
                            + " TIMEREF: " + stated + " in " + file + ".";
                });
    }

    /** The frame, perhaps before the first, at which an evenly read ramp states that its pixels were empty. */
    private static double statedResetFrame(Ramp ramp) {
        return 1 + ramp.stated().reset().orElseThrow() - ramp.pattern().time(1);
    }

    /** The folder of the output tables. */
    Path folder() {
        Path parent = Path.of(stem + "_").getParent();
        return parent == null ? Path.of(".") : parent;
    }

    /** The stem without its folders. */
    String prefix() {
        return Path.of(stem + "_").getFileName().toString().replaceFirst("_$", "");
    }

    /** Where FlatCorr's own result goes. */
    public Path resultFolder() {
        return Path.of(stem + "_flatcorr");
    }

    /** Where its result of the visible flats goes. */
    public Path visibleFolder() {
        return Path.of(stem + "_flatcorr_visible");
    }

    /** The same as {@link #explain}, for an error in the visible-light part. */
    public String explainVisible(OptionException error) {
        return error.option().equals(AnalysisOptions.RANGE)
                ? error.getMessage() + " In " + file + ", range is set by the keys VISTIME and VISBFETIME."
                : explain(error);
    }

    /**
     * The frames at which to measure hot pixels in exposures of {@code frames} frames: the table's, and the one that
     * selects.
     */
    public List<Integer> hotFrames(int frames) {
        int base = AnalysisOptions.firstFrame(options);
        return IntStream.range(2, frames)
                .filter(frame -> frame > base && (frame == frames - 1 || isHotStep(frame, frames - 1)))
                .boxed()
                .toList();
    }

    /**
     * Whether {@code _hot.txt} has columns for a frame: 6, 11, 16, … or, in log steps, four to an octave and the last.
     */
    boolean isHotStep(int frame, int last) {
        return logSteps ? frame == last || frame >> Integer.numberOfTrailingZeros(frame) < 8 : frame % HOT_STEP == 1;
    }
}
