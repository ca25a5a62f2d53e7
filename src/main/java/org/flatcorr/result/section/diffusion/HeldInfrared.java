package org.flatcorr.result.section.diffusion;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * The infrared result that visible flats were set against, and both at the signal where they were compared.
 *
 * @param source the name of that result
 * @param low the start of the span of signal that both cover, in DN since the reset
 * @param high its end
 * @param infrared the gain in e/DN, then α_H, α_V and α_D in %, at the middle of the span
 * @param apparent the same as the visible flats would give them alone
 * @param slopeRatios in equal parts of the span, the visible ramp's slope over the infrared one's. Both are taken
 *     relative to their means, so it is 1 if they follow one response.
 */
public record HeldInfrared(
        String source, double low, double high, double[] infrared, double[] apparent, double[] slopeRatios)
        implements Section {
    public static final SectionKind<HeldInfrared> KIND = new SectionKind<>(
            HeldInfrared.class, "infrared", List.of(), HeldInfrared::load, (combined, parts) -> combined);

    private static final List<Quantity> COMPARED =
            List.of(Quantities.GAIN, Quantities.ALPHA_H, Quantities.ALPHA_V, Quantities.ALPHA_D);
    private static final List<String> LABELS =
            List.of("Gain (e/DN)", "IPC along x (%)", "IPC along y (%)", "IPC along the diagonals (%)");

    public double middle() {
        return (low + high) / 2;
    }

    /** The mean of the {@code slopeRatios} in the upper half of the span, less that in the lower. */
    public double bend() {
        int half = slopeRatios.length / 2;
        return (Arrays.stream(slopeRatios, slopeRatios.length - half, slopeRatios.length)
                                .sum()
                        - Arrays.stream(slopeRatios, 0, half).sum())
                / half;
    }

    @Override
    public SectionKind<HeldInfrared> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return List.of(Text.format(
                "Gain, IPC and response are those of %s, from %.0f to %.0f DN. The errors include its own",
                source, low, high));
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Against the infrared")
                .note(Text.format(
                        "Pairs of electrons look like a lower gain and more IPC. These are the detector's means at %.0f DN, and not at the reset. The infrared values are those of %s.",
                        middle(), source))
                .table(
                        List.of("Quantity", "Infrared, held", "Visible, apparent"),
                        IntStream.range(0, LABELS.size())
                                .mapToObj(i -> List.of(
                                        LABELS.get(i),
                                        Wording.minus(Text.format("%.4f", infrared[i])),
                                        Wording.minus(Text.format("%.4f", apparent[i]))))
                                .toList())
                .charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        double[] signal = new double[slopeRatios.length];
        Arrays.setAll(signal, i -> low + (high - low) * (i + 0.5) / signal.length);
        return List.of(new Chart(
                "Visible against infrared response",
                "The slope of the visible flats' ramp over that of the infrared ones, at equal signal. A trend is a lamp that drifts, or a detector that has changed.",
                "Signal since the reset (DN)",
                "Departure from the mean ratio (%)",
                List.of(
                        Chart.Series.of(
                                "One response", Chart.Style.LINE, Chart.GREY, new double[] {low, high}, new double[2]),
                        Chart.Series.of(
                                "Measured",
                                Chart.Style.POINTS,
                                Chart.INK,
                                signal,
                                Arrays.stream(slopeRatios)
                                        .map(ratio -> 100 * (ratio - 1))
                                        .toArray()))));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.text("source", source).number("signal_low", low).number("signal_high", high);
        for (int i = 0; i < COMPARED.size(); i++) {
            int at = i;
            json.object(
                    COMPARED.get(i).key(),
                    () -> json.number("held", infrared[at]).number("apparent", apparent[at]));
        }
        json.numbers("slope_ratios", slopeRatios);
    }

    private static HeldInfrared load(SectionInput in) {
        JsonNode json = in.json();
        Function<String, double[]> column = key -> COMPARED.stream()
                .mapToDouble(quantity -> json.get(quantity.key()).number(key))
                .toArray();
        return new HeldInfrared(
                json.text("source"),
                json.number("signal_low"),
                json.number("signal_high"),
                column.apply("held"),
                column.apply("apparent"),
                json.numbers("slope_ratios"));
    }
}
