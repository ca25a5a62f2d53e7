package org.flatcorr.result.section.linearity;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.result.store.TableWriter;

/**
 * The linearity correction of every pixel. With a pixel's curve T from the {@link SharedCurve},
 *
 * <pre>
 * u₀ = sign · share · (bias − pivot)
 * linear = [T(u₀ + sign · (raw − bias)) − T(u₀)] / T′(u₀)
 * </pre>
 *
 * <p>So the linear signal is in DN, rises with charge, and is 0 with a slope of 1 at the pixel's bias. It rises at every raw
 * value, and was measured up to the pixel's limit. Columns x and rows y count from 0 at the first pixel in the file.
 *
 * @param sign 1 if raw values rise with charge, and −1 if they fall
 * @param share of a pixel's bias that moves it along the curve: 0 if the curve follows the signal above the bias, and 1 if
 *     it follows the raw value
 * @param pivot the typical bias, in raw DN
 */
public record PixelLinearity(SharedCurve curve, int sign, double share, double pivot, LinearityPlanes planes)
        implements Section {
    static final String PLANES = "pixel_linearity.fits";
    private static final String CURVE = "linearity_curve.csv";
    private static final List<String> HEADER = List.of("u", "shared", "term1", "term2", "term3");

    public static final SectionKind<PixelLinearity> KIND = new SectionKind<>(
            PixelLinearity.class,
            "linearity",
            List.of(PLANES, CURVE),
            PixelLinearity::load,
            (combined, parts) -> combined);

    /** The linear signal above the bias for a raw value, both in DN. It is NaN for a pixel without a bias. */
    public double linearize(int x, int y, double raw) {
        return linearize(y * planes.width() + x, raw);
    }

    /** Linearizes the raw values of row {@code y}, which start at {@code offset} in {@code values}, in place. */
    public void linearizeRow(int y, float[] values, int offset) {
        int width = planes.width();
        for (int x = 0; x < width; x++) {
            values[offset + x] = (float) linearize(y * width + x, values[offset + x]);
        }
    }

    /** The inverse of {@link #linearize}: the raw value that a pixel shows for a linear signal. */
    public double raw(int x, int y, double linear) {
        int pixel = y * planes.width() + x;
        double c1 = planes.terms()[0][pixel];
        double c2 = planes.terms()[1][pixel];
        double c3 = planes.terms()[2][pixel];
        double origin = origin(pixel);
        double target = curve.linear(origin, c1, c2, c3) + linear * curve.slope(origin, c1, c2, c3);
        return planes.bias()[pixel] + sign * (curve.inverse(target, c1, c2, c3) - origin);
    }

    /**
     * Whether a raw value is no further from the bias than the pixel's limit. It is false for a pixel that was not fitted. A
     * saturated value that is stored at the far end of the converter's range looks like a low one, and passes.
     */
    public boolean isInRange(int x, int y, double raw) {
        return sign * (planes.limit()[y * planes.width() + x] - raw) >= 0;
    }

    public boolean has(int x, int y, LinearityFlag flag) {
        return flag.isIn((int) planes.flags()[y * planes.width() + x]);
    }

    private double linearize(int pixel, double raw) {
        double c1 = planes.terms()[0][pixel];
        double c2 = planes.terms()[1][pixel];
        double c3 = planes.terms()[2][pixel];
        double origin = origin(pixel);
        double u = origin + sign * (raw - planes.bias()[pixel]);
        return (curve.linear(u, c1, c2, c3) - curve.linear(origin, c1, c2, c3)) / curve.slope(origin, c1, c2, c3);
    }

    private double origin(int pixel) {
        return sign * share * (planes.bias()[pixel] - pivot);
    }

    @Override
    public SectionKind<PixelLinearity> kind() {
        return KIND;
    }

    @Override
    public List<PixelImage> pixelImages() {
        return planes.images();
    }

    @Override
    public List<Chart> charts(Result result) {
        return CurveCharts.of(curve);
    }

    @Override
    public void show(Result result, Page page) {
        long[] byValue = new long[256];
        for (float flags : planes.flags()) {
            byValue[(int) flags]++;
        }
        page.heading("The shared curve")
                .paragraph((share == 0
                                ? "The curve follows each pixel's signal above its bias, which is u."
                                : Text.format(
                                        "The curve follows the raw value: u is a pixel's signal above its bias, plus %.2f"
                                                + " times the height of that bias above %.0f DN.",
                                        share, pivot))
                        + " It is tabulated in " + CURVE + ".")
                .charts(charts(result))
                .heading("Each pixel")
                .note("These are the planes of " + PLANES + ".")
                .images(pixelImages())
                .table(
                        List.of("Flag", "Bit", "Pixels", "Meaning"),
                        Stream.of(LinearityFlag.values())
                                .map(flag -> List.of(
                                        Syntax.word(flag),
                                        Integer.toString(flag.bit()),
                                        Long.toString(IntStream.range(0, byValue.length)
                                                .filter(flag::isIn)
                                                .mapToLong(value -> byValue[value])
                                                .sum()),
                                        flag.meaning()))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .integer("sign", sign)
                .number("share", share)
                .number("pivot", pivot)
                .number("start", curve.at(0))
                .number("spacing", curve.spacing());
        try (TableWriter table = out.table(CURVE)) {
            table.text(String.join(",", HEADER)).put('\n');
            for (int node = 0; node < curve.nodes(); node++) {
                table.text(Text.number(curve.at(node)));
                for (int column = 0; column < SharedCurve.COLUMNS; column++) {
                    table.put(',').text(Text.number(curve.value(node, column)));
                }
                table.put('\n');
            }
        }
        out.images(PLANES, pixelImages());
    }

    private static PixelLinearity load(SectionInput in) throws IOException {
        double[][] columns = new double[SharedCurve.COLUMNS][];
        try (CSVParser table = in.table(CURVE)) {
            List<CSVRecord> rows = table.getRecords();
            if (rows.size() < 2) {
                throw new IOException(CURVE + " has no curve");
            }
            Arrays.setAll(
                    columns,
                    column -> rows.stream()
                            .mapToDouble(row -> Double.parseDouble(row.get(HEADER.get(column + 1))))
                            .toArray());
        }
        JsonNode json = in.json();
        return new PixelLinearity(
                new SharedCurve(json.get("start").number(), json.get("spacing").number(), columns),
                json.integer("sign"),
                json.get("share").number(),
                json.get("pivot").number(),
                LinearityPlanes.of(in.images(PLANES)));
    }
}
