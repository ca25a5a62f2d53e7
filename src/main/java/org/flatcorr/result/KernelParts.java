package org.flatcorr.result;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.flatcorr.model.Lag;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/**
 * The even and odd parts of the BFE kernel, (a′(Δ) ± a′(−Δ))/2, for one of each pair of opposite lags. Symmetric pixels
 * have no odd part. It comes from lopsided pixels or from {@link TrailingSigns}.
 */
public record KernelParts(List<OfLag> lags) implements Section {
    /** The two parts at one lag, in ppm/e. */
    public record OfLag(Lag lag, Estimate even, Estimate odd) {}

    /** A combination has the parts of its own kernel. */
    public static final SectionKind<KernelParts> KIND = new SectionKind<>(
            KernelParts.class,
            "kernel_parts",
            List.of(),
            KernelParts::load,
            (combined, parts) -> combined.section(Correlations.KIND)
                    .map(correlations -> combined.with(of(combined::estimate, correlations)))
                    .orElse(combined));

    /** The nearest lags come first. */
    public static KernelParts of(Function<Quantity, Estimate> results, Correlations correlations) {
        return new KernelParts(Lag.MEASURED.stream()
                .filter(lag -> lag.dy() > 0 || (lag.dy() == 0 && lag.dx() > 0))
                .sorted(Comparator.comparingInt(lag -> lag.dx() * lag.dx() + lag.dy() * lag.dy()))
                .map(lag -> new OfLag(lag, even(results, correlations, lag), odd(results, correlations, lag)))
                .toList());
    }

    static Estimate even(Function<Quantity, Estimate> results, Correlations correlations, Lag lag) {
        return part(results, correlations, lag, 1);
    }

    static Estimate odd(Function<Quantity, Estimate> results, Correlations correlations, Lag lag) {
        return part(results, correlations, lag, -1);
    }

    /** The two values' systematic errors may go together or apart, so either part has their mean. */
    private static Estimate part(Function<Quantity, Estimate> results, Correlations correlations, Lag lag, int sign) {
        Quantity ahead = Quantities.BFE.at(lag.dx(), lag.dy());
        Quantity behind = Quantities.BFE.at(-lag.dx(), -lag.dy());
        return correlations
                .sum(results, List.of(ahead, behind), one -> one.equals(ahead) ? 0.5 : 0.5 * sign)
                .withSystematic((results.apply(ahead).systematic()
                                + results.apply(behind).systematic())
                        / 2);
    }

    @Override
    public SectionKind<KernelParts> kind() {
        return KIND;
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Even and odd parts of the kernel")
                .note(
                        "Half the sum and half the difference of a′ at a lag and at its opposite, in ppm/e. An odd part comes from lopsided pixels, or across the lines from vertical trailing.")
                .table(
                        List.of("dx, dy", "Even", "Odd"),
                        lags.stream()
                                .map(row -> List.of(
                                        Wording.minus(row.lag.dx() + ", " + row.lag.dy()),
                                        Wording.printed(row.even),
                                        Wording.printed(row.odd)))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "lags",
                lags,
                row -> json.integer("dx", row.lag.dx())
                        .integer("dy", row.lag.dy())
                        .object("even", () -> json.estimateWithSystematic(row.even))
                        .object("odd", () -> json.estimateWithSystematic(row.odd)));
    }

    private static KernelParts load(SectionInput in) {
        return new KernelParts(in.json()
                .list(
                        "lags",
                        row -> new OfLag(
                                new Lag(row.integer("dx"), row.integer("dy")),
                                row.get("even").estimate(),
                                row.get("odd").estimate())));
    }
}
