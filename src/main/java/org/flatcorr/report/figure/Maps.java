package org.flatcorr.report.figure;

import org.flatcorr.result.Wording;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.stats.Estimate;

/** The maps of a result, in the order in which they are shown. */
public final class Maps {
    /** The share of a super-pixel's pixels that was used. It is a map to look at, and no column of a result. */
    public static final Quantity USABLE = new Quantity("usable", "%", "Usable pixels");

    private static final List<Quantity> FURTHER = List.of(
            Quantities.ALPHA_H,
            Quantities.ALPHA_V,
            Quantities.ALPHA_D,
            Quantities.IPNL.average(1, 0),
            Quantities.BFE.average(1, 0),
            Quantities.READ_NOISE,
            Quantities.CHI2,
            Quantities.ALPHA_HOT);

    private Maps() {}

    /** The paper's six panels, then the other maps that people look at first, as far as the result has them. */
    public static List<Column> chief(Result result) {
        Study study = result.provenance().study();
        if (study != Study.CHARACTERIZE) {
            return held(result, study.headline().stream()).toList();
        }
        Stream<Quantity> paper = Stream.of(
                Quantities.GAIN,
                Quantities.ALPHA,
                Quantities.BETA,
                Quantities.CHARGE_PER_FRAME,
                Wording.kernelCentre(result));
        Stream<Quantity> further = FURTHER.stream().filter(quantity -> !Wording.isOfOtherKernel(result, quantity));
        return Stream.of(held(result, paper), Stream.of(usable(result)), held(result, further))
                .flatMap(columns -> columns)
                .toList();
    }

    /** The chief maps, then all others. */
    public static List<Column> all(Result result) {
        Map<String, Column> maps = new LinkedHashMap<>();
        Stream.concat(chief(result).stream(), result.columns().stream().filter(Column::hasMap))
                .forEach(column -> maps.putIfAbsent(column.quantity().key(), column));
        return List.copyOf(maps.values());
    }

    /** A map's colour range. That of the usable pixels ends at 100%, and does not magnify a trifling loss. */
    public static Span span(Column map) {
        Span robust = Span.robust(map.values());
        return map.quantity().equals(USABLE) ? new Span(Math.min(robust.low(), 95), 100) : robust;
    }

    private static Stream<Column> held(Result result, Stream<Quantity> quantities) {
        return quantities.flatMap(quantity -> result.find(quantity).stream()).filter(Column::hasMap);
    }

    private static Column usable(Result result) {
        Region active = result.provenance().geometry().active();
        double[] shares = new double[result.grid().count()];
        long good = 0;
        long all = 0;
        for (int i = 0; i < shares.length; i++) {
            long area = result.grid().cell(i).intersect(active).area();
            long usable = result.superPixels().get(i).goodPixels();
            shares[i] = 100.0 * usable / area;
            good += usable;
            all += area;
        }
        return new Column(USABLE, new Estimate(100.0 * good / all, Double.NaN), shares, new double[0]);
    }
}
