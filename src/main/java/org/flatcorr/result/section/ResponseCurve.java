package org.flatcorr.result.section;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The detector's response, as electrons against DN. The electrons are I·t, what a flat would have collected by then at
 * its rate at the reset. So this is the curve of the mean ramp, as {@code beta} and {@code nl_N} are.
 *
 * @param flexible whether the curve is more than the polynomial of the {@code nl_N}
 * @param measuredFrom the signal of the first frame that was fitted. Below it the curve is an extrapolation.
 * @param signal evenly spaced, in DN since the reset
 * @param electrons at each signal
 * @param gain the local gain at each signal, in e/DN: the slope of the electrons
 * @param superPixels for a flexible curve, each super-pixel's linear signal L at each signal: its electrons over its
 *     gain, and NaN beyond its range. No elements otherwise.
 */
public record ResponseCurve(
        boolean flexible,
        double measuredFrom,
        double[] signal,
        List<Estimate> electrons,
        List<Estimate> gain,
        double[][] superPixels)
        implements Section {
    private static final String FILE = "response.fits";
    private static final int INTERVALS = 128;

    /** A polynomial that is measured only from this fraction of its range on draws a remark. */
    private static final double LATE = 0.15;

    /** A gain at the reset with this many times the error of that at half the range draws advice. */
    private static final double LOOSE_START = 3;

    /** The report's table has every such row. */
    private static final int SHOWN_EVERY = 16;

    public static final SectionKind<ResponseCurve> KIND = new SectionKind<>(
            ResponseCurve.class, "response_curve", List.of(FILE), ResponseCurve::load, CombinedResponse::addTo);

    /** The signals of a table that ends at {@code signalMax}. */
    public static double[] signals(double signalMax) {
        return IntStream.rangeClosed(0, INTERVALS)
                .mapToDouble(i -> signalMax * i / INTERVALS)
                .toArray();
    }

    /** The detector's curve in a result of any fit: the table if it is flexible, and else the polynomial. */
    public static InvertibleResponse ofDetector(Result result) {
        return result.section(KIND)
                .filter(ResponseCurve::flexible)
                .map(curve -> InvertibleResponse.through(
                        curve.signal,
                        Vectors.scaled(
                                values(curve.electrons), 1 / curve.gain.get(0).value())))
                .orElseGet(() -> InvertibleResponse.of(
                        result.columns(), column -> column.detector().value()));
    }

    /** The same for one super-pixel. */
    public static InvertibleResponse ofSuperPixel(Result result, int index) {
        return result.section(KIND)
                .filter(ResponseCurve::flexible)
                .map(curve -> InvertibleResponse.through(curve.signal, curve.superPixels[index]))
                .orElseGet(() -> InvertibleResponse.of(
                        result.columns(),
                        column -> column.hasMap()
                                ? column.values()[index]
                                : column.detector().value()));
    }

    @Override
    public SectionKind<ResponseCurve> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        if (!flexible && measuredFrom < LATE * signal[signal.length - 1]) {
            return List.of();
        }
        List<String> sentences = new ArrayList<>();
        if (flexible) {
            sentences.add("The response is no low-order polynomial, so a flexible curve was fitted");
        }
        if (measuredFrom > 0) {
            sentences.add(Text.format(
                    "Below %.0f DN the response is an extrapolation, and the errors of gain and beta include that",
                    measuredFrom));
        }
        if (gain.get(0).error() > LOOSE_START * gain.get(gain.size() / 2).error()) {
            sentences.add("A faint flat, or an earlier range, would pin down the gain at the reset");
        }
        return List.of(String.join(". ", sentences));
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Response curve")
                .charts(charts(result))
                .table(
                        List.of("Signal (DN)", "Charge (e)", "Local gain (e/DN)"),
                        IntStream.iterate(0, i -> i < signal.length, i -> i + SHOWN_EVERY)
                                .mapToObj(i -> List.of(
                                        Text.format("%.0f", signal[i]),
                                        i == 0 ? "0" : Wording.printed(electrons.get(i)),
                                        Wording.printed(gain.get(i))))
                                .toList());
    }

    @Override
    public List<Chart> charts(Result result) {
        String axis = "Signal since the reset (DN)";
        return List.of(
                new Chart(
                        "Response curve",
                        "Charge against signal, and the line of the gain at the reset.",
                        axis,
                        "Charge (e)",
                        List.of(
                                Chart.Series.of(
                                        "Linear",
                                        Chart.Style.LINE,
                                        Chart.GREY,
                                        signal,
                                        Vectors.scaled(signal, gain.get(0).value())),
                                Chart.Series.of(
                                        "Fitted",
                                        Chart.Style.LINE,
                                        Chart.BLUE,
                                        signal,
                                        values(electrons),
                                        errors(electrons)))),
                new Chart(
                        "Local gain",
                        Text.format(
                                "The slope of the response curve, with its error. Below %.0f DN it is extrapolated.",
                                measuredFrom),
                        axis,
                        "Gain (e/DN)",
                        List.of(Chart.Series.of(
                                "Fitted", Chart.Style.LINE, Chart.BLUE, signal, values(gain), errors(gain)))));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .flag("flexible", flexible)
                .number("measured_from", measuredFrom)
                .numbers("signal", signal)
                .numbers("electrons", values(electrons))
                .numbers("electrons_error", errors(electrons))
                .numbers("gain", values(gain))
                .numbers("gain_error", errors(gain));
        if (flexible) {
            out.cube(FILE, "linear signal at each signal of response_curve", OptionalInt.empty(), superPixels);
        }
    }

    private static ResponseCurve load(SectionInput in) throws IOException {
        JsonNode json = in.json();
        boolean flexible = Boolean.parseBoolean(json.text("flexible"));
        double[] signal = json.numbers("signal");
        return new ResponseCurve(
                flexible,
                json.number("measured_from"),
                signal,
                estimates(json, "electrons", signal.length),
                estimates(json, "gain", signal.length),
                flexible ? in.cube(FILE) : new double[0][]);
    }

    private static List<Estimate> estimates(JsonNode json, String key, int count) {
        double[] values = json.numbers(key);
        double[] errors = json.numbers(key + "_error");
        if (count < 2 || values.length != count || errors.length != count) {
            throw new JsonParseException(key + " of response_curve does not have a value and an error for each signal");
        }
        return IntStream.range(0, count)
                .mapToObj(i -> new Estimate(values[i], errors[i]))
                .toList();
    }

    static double[] values(List<Estimate> estimates) {
        return estimates.stream().mapToDouble(Estimate::value).toArray();
    }

    static double[] errors(List<Estimate> estimates) {
        return estimates.stream().mapToDouble(Estimate::error).toArray();
    }
}
