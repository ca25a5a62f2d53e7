package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.PixelBias;
import org.flatcorr.analysis.calibration.PixelCouplings;
import org.flatcorr.analysis.calibration.PixelCurve;
import org.flatcorr.analysis.calibration.PixelMap;
import org.flatcorr.analysis.calibration.PixelPolynomials;
import org.flatcorr.analysis.calibration.PolynomialForm;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.io.calibration.AsdfWriter.ArrayBlock;
import org.flatcorr.io.calibration.AsdfWriter.ElementType;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;

/**
 * The ASDF reference files of romancal and romanisim, after rad's schemas, and those of romanimpreprocess, which has no
 * schemas. Roman's programs subtract no bias before the linearity, so the polynomials take raw values.
 *
 * <p>The data-quality arrays of the linearity mark only reference pixels. romanisim gives the identity to a pixel with
 * any flag at all, and would so discard a curve that stands in.
 */
final class RomanFiles {
    private static final String GAIN = "gain.asdf";
    private static final String IPC = "ipc.asdf";
    private static final String LINEARITY = "linearity.asdf";
    private static final String INVERSE = "inverselinearity.asdf";
    private static final String IPC_4D = "ipc4d.asdf";
    private static final String LEGENDRE = "linearitylegendre.asdf";

    static final List<String> NAMES = List.of(GAIN, IPC, LINEARITY, INVERSE, IPC_4D, LEGENDRE);

    private final DetectorCalibration calibration;
    private final Geometry geometry;
    private final PixelImages images;
    private final RomanMeta meta;
    private final Delivery delivery;
    private final Workers workers;

    RomanFiles(DetectorCalibration calibration, ReferenceHeader header, Delivery delivery, Workers workers) {
        this.calibration = calibration;
        this.delivery = delivery;
        this.workers = workers;
        geometry = calibration.geometry();
        images = new PixelImages(geometry);
        meta = new RomanMeta(calibration.result(), header);
    }

    void add() throws IOException {
        meta.warnings().forEach(delivery::warn);
        delivery.add(GAIN, this::writeGain);
        delivery.add(IPC, this::writeIpc);
        delivery.add(IPC_4D, this::writeIpcOfPixels);
        if (calibration.levels().isEmpty()) {
            delivery.warn("The result has no bias, as those of FlatCorr 1.0.0 do not, and Roman's linearity takes raw"
                    + " values. So " + LINEARITY + ", " + INVERSE + " and " + LEGENDRE
                    + " are missing. Characterize again, or give --linearity.");
            return;
        }
        PixelBias levels = calibration.levels().orElseThrow();
        if (levels.sign() < 0) {
            delivery.warn("The flats' values fall with charge, and the linearity files take raw values as those are"
                    + " stored. Roman's Level 1 files rise. For those, characterize flats that were converted alike.");
        }
        delivery.add(LINEARITY, file -> writePowers(file, PolynomialForm.CORRECTION, levels));
        delivery.add(INVERSE, file -> writePowers(file, PolynomialForm.RESPONSE, levels));
        delivery.add(LEGENDRE, file -> writeLegendre(file, levels));
    }

    private String writeGain(Path file) throws IOException {
        ArrayBlock data = image(ElementType.FLOAT32);
        ArrayBlock quality = image(ElementType.UINT32);
        PixelMap map = calibration.map(Quantities.GAIN);
        PixelImages.PixelTest measured =
                PixelImages.measured(map, calibration.result().grid());
        Estimate whole = calibration.result().estimate(Quantities.GAIN);
        Map<String, Object> notes =
                Map.of("gain", whole.value(), "gain_error", whole.error(), "gain_systematic", whole.systematic());
        try (AsdfWriter asdf = open(file, GainFile.DESCRIPTION, Map.of("data", data, "dq", quality), notes)) {
            forEachRow(file, geometry.height(), y -> {
                float[] row = new float[geometry.width()];
                map.row(y, row);
                asdf.store(data).put(0, y, row);
                asdf.store(quality).put(y, images.quality(y, measured, PixelImages.NO_GAIN_VALUE));
            });
        }
        return GainFile.describe(calibration);
    }

    private String writeIpc(Path file) throws IOException {
        Kernel kernel = calibration.ipc().kernel();
        ArrayBlock data = new ArrayBlock(ElementType.FLOAT32, 3, 3);
        try (AsdfWriter asdf = open(file, "Forward IPC kernel", Map.of("data", data), Map.of())) {
            asdf.store(data).put(0, 0, KernelFiles.floats(kernel));
        }
        return Text.format("forward IPC kernel for romanisim (centre %.4f)", kernel.at(0, 0));
    }

    private String writeIpcOfPixels(Path file) throws IOException {
        Region active = geometry.active();
        ArrayBlock data = new ArrayBlock(ElementType.FLOAT32, 3, 3, active.height(), active.width());
        ArrayBlock quality = new ArrayBlock(ElementType.UINT32, active.height(), active.width());
        PixelCouplings couplings = new PixelCouplings(calibration);
        String description = "Forward IPC kernel of each light-sensitive pixel";
        try (AsdfWriter asdf = open(file, description, Map.of("data", data, "dq", quality), Map.of())) {
            forEachRow(file, active.height(), y -> {
                asdf.store(data).put(y, couplings.row(active.y() + y));
                asdf.store(quality).put(y, new int[active.width()]);
            });
        }
        return "forward IPC kernel of each pixel, for romanimpreprocess";
    }

    private String writePowers(Path file, PolynomialForm form, PixelBias levels) throws IOException {
        boolean inverse = form == PolynomialForm.RESPONSE;
        PixelPolynomials polynomials = new PixelPolynomials(calibration.response(), levels, form, geometry);
        ArrayBlock coefficients = cube(polynomials);
        ArrayBlock quality = image(ElementType.UINT32);
        ArrayBlock standIns = image(ElementType.UINT8);
        String description = inverse ? "Raw DN in powers of linear DN" : "Linear DN in powers of raw DN";
        try (AsdfWriter asdf =
                open(file, description, Map.of("coeffs", coefficients, "dq", quality), notes(polynomials, standIns))) {
            forEachRow(file, geometry.height(), y -> {
                asdf.store(coefficients).put(y, polynomials.row(y).coefficients());
                asdf.store(quality).put(y, images.quality(y, polynomials::isMeasured, 0));
                asdf.store(standIns).put(y, images.standIns(y, polynomials::isMeasured));
            });
        }
        return PolynomialNotes.describe(
                inverse ? "its inverse" : "linearity correction in raw DN", file, polynomials, calibration, delivery);
    }

    private String writeLegendre(Path file, PixelBias levels) throws IOException {
        PixelPolynomials polynomials =
                new PixelPolynomials(calibration.response(), levels, PolynomialForm.LEGENDRE, geometry);
        ArrayBlock data = cube(polynomials);
        ArrayBlock quality = image(ElementType.UINT32);
        ArrayBlock standIns = image(ElementType.UINT8);
        Map<String, ToDoubleFunction<PixelCurve>> signals =
                Map.of("Smin", PolynomialForm::lowest, "Smax", PixelCurve::span, "Sref", curve -> 0);
        Map<String, ArrayBlock> arrays = new HashMap<>(Map.of("data", data, "dq", quality));
        signals.keySet().forEach(name -> arrays.put(name, image(ElementType.FLOAT32)));
        String description = "Linear DN above Sref, as a Legendre series in raw DN from Smin to Smax";
        try (AsdfWriter asdf = open(file, description, arrays, notes(polynomials, standIns))) {
            forEachRow(file, geometry.height(), y -> {
                PixelPolynomials.PolynomialRow row = polynomials.row(y);
                asdf.store(data).put(y, row.coefficients());
                asdf.store(quality).put(y, images.quality(y, polynomials::isMeasured, 0));
                asdf.store(standIns).put(y, images.standIns(y, polynomials::isMeasured));
                float[] raw = new float[geometry.width()];
                for (Map.Entry<String, ToDoubleFunction<PixelCurve>> signal : signals.entrySet()) {
                    for (int x = 0; x < raw.length; x++) {
                        raw[x] = (float) (levels.at(x, y)
                                + levels.sign() * signal.getValue().applyAsDouble(row.curves()[x]));
                    }
                    asdf.store(arrays.get(signal.getKey())).put(0, y, raw);
                }
            });
        }
        return PolynomialNotes.describe(
                "Legendre series for romanimpreprocess", file, polynomials, calibration, delivery);
    }

    private Map<String, Object> notes(PixelPolynomials polynomials, ArrayBlock standIns) {
        return Map.of(
                "misfit_typical", polynomials.misfit().typical(),
                "misfit_worst", polynomials.misfit().worst(),
                "valid_max", calibration.response().typical().signalMax(),
                "stand_in", standIns);
    }

    /** Starts a file, whose name is also that of its reference type and of any schema. */
    private AsdfWriter open(Path file, String description, Map<String, ArrayBlock> arrays, Map<String, Object> notes)
            throws IOException {
        String name = file.getFileName().toString();
        String type = name.substring(0, name.indexOf('.'));
        Map<String, Object> roman = new LinkedHashMap<>();
        roman.put("meta", meta.meta(type.toUpperCase(Locale.ROOT), description));
        roman.putAll(new TreeMap<>(arrays));
        Map<String, Object> own = meta.notes();
        own.putAll(new TreeMap<>(notes));
        String tag = "asdf://stsci.edu/datamodels/roman/tags/reference_files/" + type + "-2.0.0";
        boolean hasSchema = !name.equals(IPC_4D) && !name.equals(LEGENDRE);
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("roman", hasSchema ? new AsdfWriter.Tagged(tag, roman) : roman);
        tree.put("flatcorr", own);
        return new AsdfWriter(file, tree);
    }

    private ArrayBlock image(ElementType type) {
        return new ArrayBlock(type, geometry.height(), geometry.width());
    }

    private ArrayBlock cube(PixelPolynomials polynomials) {
        return new ArrayBlock(ElementType.FLOAT32, polynomials.order() + 1, geometry.height(), geometry.width());
    }

    private void forEachRow(Path file, int rows, PlaneStore.RowTask task) throws IOException {
        PlaneStore.forEachRow(rows, task, workers, delivery, file);
    }
}
