package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.flatcorr.analysis.calibration.ArrayResponse;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.analysis.calibration.PixelCurve;
import org.flatcorr.analysis.calibration.PowerSeriesFit;
import org.flatcorr.base.Text;
import org.flatcorr.io.waffle.SummaryTable;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.store.TableWriter;
import org.flatcorr.stats.Estimate;

/** solid-waffle's summary for a result of any fit. Its tools read every value from a map, and the curve as powers. */
final class WaffleExport {
    static final String SUMMARY = "flatcorr_summary.txt";

    /** romanimpreprocess opens this beside a summary, and copies it into its files. */
    static final String SETTINGS = "flatcorr_config.txt";

    /** The maps that calibrate data, and so follow the style. */
    private static final List<Quantity> STYLED =
            List.of(Quantities.GAIN, Quantities.ALPHA_H, Quantities.ALPHA_V, Quantities.ALPHA_D, Quantities.BETA);

    private static final int POINTS = 64;

    private final DetectorCalibration calibration;
    private final Result result;
    private final Grid grid;
    private final int order;

    /** Each super-pixel's curve, and that as S in powers of L. */
    private final List<PixelCurve> curves;

    private final List<double[]> powers;

    private WaffleExport(DetectorCalibration calibration) {
        this.calibration = calibration;
        result = calibration.result();
        grid = result.grid();
        boolean flexible = result.section(ResponseCurve.KIND)
                .filter(ResponseCurve::flexible)
                .isPresent();
        order = IntStream.rangeClosed(2, Quantities.MAX_ORDER)
                .filter(n -> flexible || calibration.has(Quantities.nonLinearity(n)))
                .max()
                .orElse(2);
        ArrayResponse response = calibration.linearity().isPresent()
                ? ArrayResponse.of(result, calibration.style())
                : calibration.response();
        curves = IntStream.range(0, grid.count())
                .mapToObj(grid::cell)
                .map(cell -> response.row(cell.y() + cell.height() / 2).apply(cell.x() + cell.width() / 2))
                // Over the measured range alone, a polynomial curve gives back its own coefficients.
                .map(curve -> new PixelCurve(curve.linear(), curve.signalMax(), curve.signalMax()))
                .toList();
        powers = curves.stream().map(new PowerSeriesFit(order)::response).toList();
    }

    static void add(DetectorCalibration calibration, Delivery delivery) throws IOException {
        WaffleExport export = new WaffleExport(calibration);
        export.warnings().forEach(delivery::warn);
        delivery.add(SUMMARY, export::writeSummary);
        delivery.add(SETTINGS, export::writeSettings);
    }

    private List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Region whole = calibration.geometry().whole();
        if (!grid.region().equals(whole) || whole.width() % grid.columns() != 0 || whole.height() % grid.rows() != 0) {
            warnings.add("The super-pixels do not cut the whole array into equal parts, which solid-waffle's tools"
                    + " assume. Characterize without --roi, and with a --grid that divides the array.");
        }
        if (calibration.linearity().isPresent()) {
            warnings.add("solid-waffle's summary has no place for a per-pixel linearity, and holds the super-pixels'"
                    + " curves. Use --format roman or jwst for that.");
        }
        return warnings;
    }

    private String writeSummary(Path file) throws IOException {
        Map<Quantity, Column> columns = new LinkedHashMap<>();
        // The ramp fit's curve starts at the reset, so it meets the first frame at that frame's time.
        result.section(MeanRamp.KIND)
                .ifPresent(ramp ->
                        columns.put(Quantities.NL_INTERCEPT, mapped(Quantities.NL_INTERCEPT, i -> ramp.times()[0])));
        result.columns().forEach(column -> columns.put(column.quantity(), styled(column)));
        for (int n = 2; n <= order; n++) {
            int power = n;
            columns.put(Quantities.nonLinearity(n), mapped(Quantities.nonLinearity(n), i -> powers.get(i)[power]));
        }
        SummaryTable.write(
                new Result(
                        result.provenance().with(calibration.style().setting()),
                        grid,
                        result.superPixels(),
                        Column.sorted(List.copyOf(columns.values())),
                        result.verdict(),
                        result.sections(),
                        result.warnings()),
                order,
                CalibrationFiles.RESULT,
                file);
        return Text.format(
                "solid-waffle's summary of %dx%d super-pixels; its curves of order %d are within %.2g%% of ours",
                grid.columns(), grid.rows(), order, misfit() / Detector.PERCENT);
    }

    private String writeSettings(Path file) throws IOException {
        try (TableWriter out = new TableWriter(file)) {
            out.text("# No solid-waffle configuration: the settings of FlatCorr that made " + SUMMARY + "\n");
            for (Setting setting : result.provenance().settings()) {
                out.text(("# " + setting.key() + " = " + setting.value()).replaceAll("\\R", " "))
                        .put('\n');
            }
        }
        return "the settings, which romanimpreprocess wants beside the summary";
    }

    private Column styled(Column column) {
        Quantity quantity = column.quantity();
        if (!column.hasMap() || calibration.style() == MapStyle.UNIFORM) {
            return mapped(quantity, i -> column.detector().value());
        }
        if (calibration.style() == MapStyle.SMOOTH && STYLED.contains(quantity)) {
            double[] means = calibration.map(quantity).atSuperPixels();
            return mapped(quantity, i -> means[i]);
        }
        return column;
    }

    /** A column that has only its map. */
    private Column mapped(Quantity quantity, IntToDoubleFunction value) {
        return new Column(
                quantity,
                new Estimate(Double.NaN, Double.NaN),
                IntStream.range(0, grid.count()).mapToDouble(value).toArray(),
                new double[0]);
    }

    /** The largest relative error of any super-pixel's polynomial. */
    private double misfit() {
        double worst = 0;
        for (int i = 0; i < grid.count(); i++) {
            PixelCurve curve = curves.get(i);
            PolynomialFunction polynomial = new PolynomialFunction(powers.get(i));
            for (int k = 1; k <= POINTS; k++) {
                double signal = curve.signalMax() * k / POINTS;
                worst = Math.max(worst, Math.abs(polynomial.value(curve.linear().applyAsDouble(signal)) / signal - 1));
            }
        }
        return worst;
    }
}
