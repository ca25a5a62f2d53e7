package org.flatcorr.result.section.linearity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.flatcorr.base.Text;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * How straight the flats are before and after the correction. Each step of a sample of the pixels is divided by the mean
 * step of its own ramp, and these are averaged in bins of signal.
 *
 * @param levels the lamp levels, brightest first
 */
public record LinearityResiduals(List<LevelSteps> levels) implements Section {
    /**
     * The bins of one lamp level.
     *
     * @param rate in DN per frame time
     * @param signal the mean of each bin, in DN above the bias
     * @param before the mean raw step less 1, in %
     * @param after the same for the corrected steps
     * @param errors of those means, in %
     */
    public record LevelSteps(
            int flats, double rate, double[] signal, double[] before, double[] after, double[] errors) {
        /** The rms of the corrected bins, each weighted by its precision. */
        public double rmsAfter() {
            return rms(after);
        }

        public double rmsBefore() {
            return rms(before);
        }

        /** What noise alone would give for those. */
        public double rmsNoise() {
            return rms(errors);
        }

        private double rms(double[] values) {
            double sum = 0;
            double weights = 0;
            for (int i = 0; i < values.length; i++) {
                sum += Math.pow(values[i] / errors[i], 2);
                weights += Math.pow(errors[i], -2);
            }
            return Math.sqrt(sum / weights);
        }
    }

    public static final SectionKind<LinearityResiduals> KIND = new SectionKind<>(
            LinearityResiduals.class,
            "linearity_residuals",
            List.of(),
            LinearityResiduals::load,
            (combined, parts) -> combined);

    private static final int[] COLOURS = {
        Chart.INK, Chart.BLUE, Chart.ORANGE, Chart.GREY, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9
    };

    @Override
    public SectionKind<LinearityResiduals> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return levels.size() > 1
                ? List.of()
                : List.of(
                        "The flats are at one lamp level, where a lamp that drifts during each ramp cannot be told from"
                                + " non-linearity. Flats at a second level test that.");
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Residuals")
                .paragraph(
                        "Each step is divided by the mean step of its own ramp and pixel, and these are averaged in bins"
                                + " of signal. The table gives the rms of the bins.")
                .table(
                        List.of("Light", "Flats", "Highest bin", "Before", "After", "Noise"),
                        levels.stream()
                                .map(level -> List.of(
                                        light(level),
                                        Integer.toString(level.flats),
                                        Text.format("%.0f DN", level.signal[level.signal.length - 1]),
                                        Text.format("%.3f%%", level.rmsBefore()),
                                        Text.format("%.3f%%", level.rmsAfter()),
                                        Text.format("%.3f%%", level.rmsNoise())))
                                .toList())
                .charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        return List.of(
                chart("Steps before the correction", "A linear detector would give 0.", LevelSteps::before),
                chart(
                        "Steps after the correction",
                        "Levels that part here disagree about the curve.",
                        LevelSteps::after));
    }

    private Chart chart(String title, String caption, Function<LevelSteps, double[]> values) {
        List<Chart.Series> series = new ArrayList<>();
        for (LevelSteps level : levels) {
            int colour = COLOURS[series.size() % COLOURS.length];
            series.add(Chart.Series.of(
                    light(level), Chart.Style.POINTS, colour, level.signal, values.apply(level), level.errors));
        }
        return new Chart(title, caption, "Signal above the bias (DN)", "Step / mean step − 1 (%)", series);
    }

    private static String light(LevelSteps level) {
        return Text.format(level.rate < 10 ? "%.1f DN/frame" : "%.0f DN/frame", level.rate);
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "levels",
                levels,
                level -> json.integer("flats", level.flats)
                        .number("rate", level.rate)
                        .numbers("signal", level.signal)
                        .numbers("before", level.before)
                        .numbers("after", level.after)
                        .numbers("errors", level.errors));
    }

    private static LinearityResiduals load(SectionInput in) {
        return new LinearityResiduals(in.json()
                .list(
                        "levels",
                        level -> new LevelSteps(
                                level.integer("flats"),
                                level.number("rate"),
                                level.numbers("signal"),
                                level.numbers("before"),
                                level.numbers("after"),
                                level.numbers("errors"))));
    }
}
