package org.flatcorr.result.section.reset;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/**
 * The couplings at each of several reset levels, in rising order of the step, and the straight line through each.
 *
 * @param atZero the lines at no step, in %
 * @param slopes in ppm/DN
 */
public record SharesByLevel(List<StepLevel> levels, ShareSet atZero, ShareSet slopes) implements Section {
    /**
     * The exposures of one step.
     *
     * @param signal in DN; negative if it takes charge away
     */
    public record StepLevel(double signal, int exposures, ShareSet shares) {}

    public static final SectionKind<SharesByLevel> KIND = new SectionKind<>(
            SharesByLevel.class, "reset_levels", List.of(), SharesByLevel::load, (combined, parts) -> combined);

    private static final List<Quantity> TABULATED = List.of(
            ResetQuantities.ALPHA_H,
            ResetQuantities.ALPHA_V,
            ResetQuantities.ALPHA_D,
            ResetQuantities.TRAILING,
            ResetQuantities.FAST_ODD);

    private static final int[] COLOURS = {Chart.INK, Chart.BLUE, Chart.ORANGE, Chart.GREY};

    @Override
    public SectionKind<SharesByLevel> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return List.of("IPC at each reset level: "
                + levels.stream()
                        .map(level -> Text.format(
                                "%s%% at %.0f DN",
                                Wording.value(level.shares.get(ResetQuantities.ALPHA)), level.signal))
                        .collect(Collectors.joining("; "))
                + ".");
    }

    @Override
    public void show(Result result, Page page) {
        List<List<String>> rows = new ArrayList<>();
        for (StepLevel level : levels) {
            rows.add(row(
                    Wording.minus(Text.format("%.0f DN, ", level.signal)) + Wording.count(level.exposures, "exposure"),
                    level.shares));
        }
        rows.add(row("Line at 0 DN", atZero));
        rows.add(row("Slope (ppm/DN)", slopes));
        page.heading("Couplings against signal")
                .table(
                        List.of(
                                "Step",
                                "Along x (%)",
                                "Along y (%)",
                                "Diagonal (%)",
                                "Trailing (%)",
                                "Odd along the fast axis (%)"),
                        rows)
                .charts(charts(result));
    }

    private static List<String> row(String label, ShareSet shares) {
        return Stream.concat(
                        Stream.of(label), TABULATED.stream().map(shares::get).map(Wording::printed))
                .toList();
    }

    @Override
    public List<Chart> charts(Result result) {
        return List.of(
                chart(
                        "Nearest neighbours against signal",
                        List.of(
                                ResetQuantities.at(1, 0),
                                ResetQuantities.at(-1, 0),
                                ResetQuantities.at(0, 1),
                                ResetQuantities.at(0, -1))),
                chart(
                        "Diagonal neighbours against signal",
                        List.of(
                                ResetQuantities.at(1, 1),
                                ResetQuantities.at(-1, 1),
                                ResetQuantities.at(1, -1),
                                ResetQuantities.at(-1, -1))),
                chart("Trailing against signal", List.of(ResetQuantities.TRAILING)));
    }

    /** A lone quantity is drawn with its line. */
    private Chart chart(String title, List<Quantity> quantities) {
        double[] signals = levels.stream().mapToDouble(StepLevel::signal).toArray();
        List<Chart.Series> series = new ArrayList<>();
        for (Quantity quantity : quantities) {
            List<Estimate> values =
                    levels.stream().map(level -> level.shares.get(quantity)).toList();
            series.add(Chart.Series.of(
                    quantity.key(),
                    Chart.Style.POINTS,
                    COLOURS[series.size()],
                    signals,
                    values.stream().mapToDouble(Estimate::value).toArray(),
                    values.stream().mapToDouble(Estimate::error).toArray()));
        }
        if (quantities.size() == 1) {
            double start = atZero.get(quantities.get(0)).value();
            double slope = slopes.get(quantities.get(0)).value() * Detector.PPM / Detector.PERCENT;
            double[] ends = {Math.min(0, signals[0]), Math.max(0, signals[signals.length - 1])};
            series.add(Chart.Series.of("straight line", Chart.Style.LINE, Chart.BLUE, ends, new double[] {
                start + slope * ends[0], start + slope * ends[1]
            }));
        }
        return new Chart(title, "Each point is one reset level.", "Step (DN)", "Share (%)", series);
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects("levels", levels, level -> {
            json.number("signal", level.signal).integer("exposures", level.exposures);
            level.shares.store(json, "shares");
        });
        atZero.store(json, "at_zero");
        slopes.store(json, "slopes");
    }

    private static SharesByLevel load(SectionInput in) {
        JsonNode json = in.json();
        List<StepLevel> levels = json.list(
                "levels",
                level -> new StepLevel(
                        level.number("signal"), level.integer("exposures"), ShareSet.load(level.get("shares"))));
        if (levels.size() < 2) {
            throw new JsonParseException("reset_levels has fewer than two levels");
        }
        return new SharesByLevel(levels, ShareSet.load(json.get("at_zero")), ShareSet.load(json.get("slopes")));
    }
}
