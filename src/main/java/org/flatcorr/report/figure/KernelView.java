package org.flatcorr.report.figure;

import java.util.Comparator;
import org.flatcorr.result.Wording;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantities.KernelQuantities;
import org.flatcorr.stats.Estimate;

/** One of a result's 5×5 kernels, for the whole detector. */
public record KernelView(String key, String title, KernelQuantities quantities, Result result) {
    public static final int RADIUS = Kernel.MEASURED_RADIUS;

    /** The kernels of which the result holds every value. */
    public static List<KernelView> of(Result result) {
        return Stream.of(
                        new KernelView("ipnl", "Inter-pixel non-linearity [K²a′ + KK′]", Quantities.IPNL, result),
                        new KernelView("bfe", "Brighter-fatter kernel a′, free of IPC", Quantities.BFE, result))
                .filter(view -> Lag.MEASURED.stream()
                        .allMatch(lag -> result.find(view.quantities().at(lag.dx(), lag.dy()))
                                .isPresent()))
                .toList();
    }

    /** The same, with the one that is shown by default ahead of the other. */
    public static List<KernelView> defaultFirst(Result result) {
        return of(result).stream()
                .sorted(Comparator.comparing(view -> !view.quantities.equals(Wording.kernel(result))))
                .toList();
    }

    public Estimate at(int dx, int dy) {
        return result.estimate(quantities.at(dx, dy));
    }

    public String unit() {
        return quantities.at(0, 0).unit();
    }

    /** The largest finite magnitude, or 1 if there is none. */
    double scale() {
        return Lag.MEASURED.stream()
                .mapToDouble(lag -> Math.abs(at(lag.dx(), lag.dy()).value()))
                .filter(size -> size > 0 && Double.isFinite(size))
                .max()
                .orElse(1);
    }

    /** The symmetry averages that the result holds, each under its name, such as {@code <1,0>}. */
    public Map<String, Estimate> averages() {
        Map<String, Estimate> averages = new LinkedHashMap<>();
        for (Lag lag : Lag.SYMMETRY_CLASSES) {
            result.find(quantities.average(lag.dx(), lag.dy()))
                    .ifPresent(column -> averages.put("<" + lag.dx() + "," + lag.dy() + ">", column.detector()));
        }
        return averages;
    }
}
