package org.flatcorr.result.section.diagnostics;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.Fit;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.section.diagnostics.ModelSeries.ModelPoint;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/** The statistics that a fit used, beside its model of them. See "Data against model" in docs/report.md. */
public record DataAndModel(List<ModelSeries> series) implements Section {
    public static final SectionKind<DataAndModel> KIND = new SectionKind<>(
            DataAndModel.class, "data_and_model", List.of(), DataAndModel::load, DataAndModel::combine);

    /** Flats with this many times the errors of the best would squeeze those into a line. */
    private static final double SWAMPS = 5;

    /** The plots that stand side by side. */
    private static final List<List<PlottedStatistic>> ROWS = List.of(
            List.of(
                    PlottedStatistic.PHOTON_TRANSFER,
                    PlottedStatistic.VARIANCE_PER_SIGNAL,
                    PlottedStatistic.RESPONSE),
            List.of(
                    PlottedStatistic.NEIGHBOURS_FAST,
                    PlottedStatistic.NEIGHBOURS_SLOW,
                    PlottedStatistic.NEIGHBOURS_DIAGONAL),
            List.of(PlottedStatistic.KERNEL_CENTRE, PlottedStatistic.KERNEL_NEAREST, PlottedStatistic.KERNEL_DIAGONAL));

    @Override
    public SectionKind<DataAndModel> kind() {
        return KIND;
    }

    /** The series of one statistic, the brightest flats' first. */
    public List<ModelSeries> of(PlottedStatistic statistic) {
        return series.stream()
                .filter(one -> one.statistic() == statistic)
                .sorted(Comparator.comparingDouble(one -> -one.rate()))
                .toList();
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Data against model").note(introduction(result));
        for (List<PlottedStatistic> row : ROWS) {
            List<Chart> charts = charts(result, row.stream());
            if (!charts.isEmpty()) {
                page.charts(charts);
            }
        }
    }

    @Override
    public List<Chart> charts(Result result) {
        return charts(result, ROWS.stream().flatMap(List::stream));
    }

    private static String introduction(Result result) {
        return "Points are measured, over the whole detector, and lines are the fit. "
                + switch (result.provenance().fit().orElse(Fit.RAMP)) {
                    case RAMP ->
                        "Residuals are in standard deviations of a point, before any widening for a poor fit. They should"
                                + " mostly lie within ±2, without a trend.";
                    case ADVANCED ->
                        "This fit matches the mean of each second moment exactly, so only the trends test it. Their"
                                + " intervals overlap, which correlates neighbouring points. Errors come from the scatter"
                                + " between parts of the detector. The kernel has one pair of intervals, and no test.";
                    case BASIC ->
                        "This fit has as many unknowns as second moments, so it matches them exactly, and only the mean"
                                + " ramp can test it. The ramp fit tests all of its model.";
                };
    }

    private List<Chart> charts(Result result, Stream<PlottedStatistic> statistics) {
        return statistics
                .filter(statistic -> !of(statistic).isEmpty())
                .map(statistic -> chart(result, statistic))
                .toList();
    }

    private Chart chart(Result result, PlottedStatistic statistic) {
        List<ModelSeries> sets = of(statistic);
        double best = sets.stream()
                .mapToDouble(ModelSeries::typicalError)
                .filter(error -> error > 0)
                .min()
                .orElse(Double.NaN);
        List<Chart.Series> above = new ArrayList<>();
        List<Chart.Series> below = new ArrayList<>();
        boolean leftOut = false;
        for (ModelSeries set : sets) {
            boolean alone = sets.size() == 1;
            int colour = alone ? Chart.INK : Chart.colour(below.size());
            String label = alone ? "Measured" : Text.format(set.rate() < 10 ? "%.2g DN/frame" : "%.0f DN/frame", set.rate());
            double[] x = set.values(ModelPoint::x);
            if (set.typicalError() > SWAMPS * best && swamps(set, sets, best)) {
                leftOut = true;
            } else {
                above.add(Chart.Series.of(
                        alone ? "Model" : "",
                        Chart.Style.LINE,
                        alone ? Chart.BLUE : colour,
                        x,
                        set.values(ModelPoint::model)));
                above.add(Chart.Series.of(
                        label,
                        Chart.Style.POINTS,
                        colour,
                        x,
                        set.values(ModelPoint::measured),
                        set.values(ModelPoint::error)));
            }
            below.add(Chart.Series.of(
                    label, Chart.Style.POINTS, colour, x, set.values(ModelPoint::residual), set.values(point -> 1)));
        }
        Chart chart = new Chart(
                statistic.title(result.provenance().geometry().fastAxis()),
                statistic.caption() + (leftOut ? " Flats with far larger errors are in the residuals alone." : ""),
                statistic.xLabel(),
                statistic.yLabel(),
                above);
        return below.stream().allMatch(one -> one.x().length == 0) ? chart : chart.withResiduals("Residual (σ)", below);
    }

    /** Whether a set's errors are also larger than all that the models vary by. */
    private static boolean swamps(ModelSeries set, List<ModelSeries> sets, double best) {
        double[] models = sets.stream()
                .filter(one -> one.typicalError() <= SWAMPS * best)
                .flatMapToDouble(one -> Arrays.stream(one.values(ModelPoint::model)))
                .sorted()
                .toArray();
        return set.typicalError() > models[models.length - 1] - models[0];
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects("series", series, one -> one.store(json));
    }

    private static DataAndModel load(SectionInput in) {
        return new DataAndModel(in.json().list("series", ModelSeries::load).stream()
                .flatMap(Function.identity())
                .toList());
    }

    /** Series of like flats are averaged, each with its own part's model. The others stand side by side. */
    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND)
                .map(all -> {
                    List<List<ModelSeries>> groups = new ArrayList<>();
                    all.forEach(part -> part.series.forEach(one -> place(one, groups)));
                    return combined.with(new DataAndModel(
                            groups.stream().map(ModelSeries::mean).toList()));
                })
                .orElse(combined);
    }

    private static void place(ModelSeries one, List<List<ModelSeries>> groups) {
        Optional<List<ModelSeries>> alike =
                groups.stream().filter(group -> group.get(0).isLike(one)).findFirst();
        alike.ifPresentOrElse(group -> group.add(one), () -> groups.add(new ArrayList<>(List.of(one))));
    }
}
