package org.flatcorr.result.section;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.WeightedMean;

/**
 * The mean ramp of the flats, in DN above its first frame here, and the curve fitted to it.
 *
 * @param firstFrame the number of the first frame here, counted from 1
 * @param times each frame's time from the reset, in frame times
 * @param signal the detector's mean at each frame
 * @param fitted the curve at each frame
 * @param superPixels the signal at each frame for each super-pixel, NaN where rejected
 */
public record MeanRamp(int firstFrame, double[] times, double[] signal, double[] fitted, double[][] superPixels)
        implements Section {
    private static final String FILE = "mean_ramp.fits";

    public static final SectionKind<MeanRamp> KIND =
            new SectionKind<>(MeanRamp.class, "mean_ramp", List.of(FILE), MeanRamp::load, MeanRamp::combine);

    @Override
    public SectionKind<MeanRamp> kind() {
        return KIND;
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Ramp").charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        String time = "Time from the reset (frame times)";
        double[] residuals = new double[times.length];
        Arrays.setAll(residuals, i -> signal[i] - fitted[i]);
        return List.of(
                new Chart(
                        "Mean ramp",
                        "The flats' signal above frame " + firstFrame + ", averaged over the detector.",
                        time,
                        "Signal (DN)",
                        List.of(
                                Chart.Series.of("Fitted", Chart.Style.LINE, Chart.BLUE, times, fitted),
                                Chart.Series.of("Measured", Chart.Style.POINTS, Chart.INK, times, signal))),
                new Chart(
                        "Ramp residuals",
                        "Each point holds all the steps before it, so noise wanders here. Judge the curve by the steps.",
                        time,
                        "Measured − fitted (DN)",
                        List.of(
                                Chart.Series.of(
                                        "Fitted", Chart.Style.LINE, Chart.BLUE, times, new double[times.length]),
                                Chart.Series.of("Measured", Chart.Style.POINTS, Chart.INK, times, residuals))));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .integer("first_frame", firstFrame)
                .numbers("times", times)
                .numbers("signal", signal)
                .numbers("fitted", fitted)
                .flag("per_superpixel", superPixels.length > 0);
        if (superPixels.length > 0) {
            out.cube(FILE, "signal of the flats above the first plane", OptionalInt.of(firstFrame), superPixels);
        }
    }

    private static MeanRamp load(SectionInput in) throws IOException {
        JsonNode json = in.json();
        return new MeanRamp(
                json.integer("first_frame"),
                json.numbers("times"),
                json.numbers("signal"),
                json.numbers("fitted"),
                Boolean.parseBoolean(json.text("per_superpixel")) ? in.cube(FILE) : new double[0][]);
    }

    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND)
                .flatMap(ramps -> mean(ramps, parts.byExposures()))
                .map(combined::with)
                .orElse(combined);
    }

    /** The mean over the frames that all ramps begin with. */
    private static Optional<MeanRamp> mean(List<MeanRamp> ramps, WeightedMean mean) {
        int frames = ramps.stream().mapToInt(ramp -> ramp.times().length).min().orElseThrow();
        MeanRamp one = ramps.get(0);
        if (!ramps.stream()
                .allMatch(ramp -> ramp.firstFrame() == one.firstFrame()
                        && Arrays.equals(ramp.times(), 0, frames, one.times(), 0, frames))) {
            return Optional.empty();
        }
        // The lamp may differ between results, so a frame needs all of them.
        Function<Function<MeanRamp, double[]>, double[]> average = curve -> IntStream.range(0, frames)
                .mapToDouble(f -> ramps.stream().anyMatch(ramp -> Double.isNaN(curve.apply(ramp)[f]))
                        ? Double.NaN
                        : mean.value(i -> curve.apply(ramps.get(i))[f]))
                .toArray();
        double[][] cells = new double
                [ramps.stream()
                        .mapToInt(ramp -> ramp.superPixels().length)
                        .min()
                        .orElseThrow()][frames];
        for (int cell = 0; cell < cells.length; cell++) {
            int at = cell;
            Arrays.setAll(cells[cell], frame -> mean.value(i -> ramps.get(i).superPixels()[at][frame]));
        }
        return Optional.of(new MeanRamp(
                one.firstFrame(),
                Arrays.copyOf(one.times(), frames),
                average.apply(MeanRamp::signal),
                average.apply(MeanRamp::fitted),
                cells));
    }
}
