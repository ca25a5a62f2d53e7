package org.flatcorr.analysis.diffusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.LampLevels;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Turns what the visible flats' fit has per apparent electron into true ones: the charge per frame, and the kernel. That
 * fit finds I·t and a·I, in DN, whatever an electron is taken to be. The infrared response says what it is.
 */
final class TrueElectrons {
    private final PairMaps maps;
    private final FlatNoise visible;
    private final FlatNoise infrared;

    /** True electrons per apparent one, for the detector. */
    private final double ratio;

    TrueElectrons(PairMaps maps, FlatNoise visible, FlatNoise infrared) {
        this.maps = maps;
        this.visible = visible;
        this.infrared = infrared;
        ratio = maps.infrared().meanGain() / maps.visible().meanGain();
    }

    /** The charge per frame, and both kernels. */
    List<Column> columns() {
        List<Column> columns = new ArrayList<>(List.of(charge()));
        Quantities.BFE.all().forEach(quantity -> columns.add(scaled(quantity, 1 / ratio)));
        columns.addAll(ipnl());
        return columns;
    }

    LampLevels levels() {
        return new LampLevels(visible.result().section(LampLevels.KIND).orElseThrow().rows().stream()
                .map(row -> new LampLevels.LevelRow(
                        row.flats(),
                        row.range(),
                        ratio * row.chargePerFrame(),
                        row.correlated(),
                        row.signal(),
                        row.residuals(),
                        row.noise()))
                .toList());
    }

    /** The mean ramp in DN is all but exact, so the error is that of the infrared scale. */
    private Column charge() {
        double[] apparent = visible.result().column(Quantities.CHARGE_PER_FRAME).values();
        double[] values = map(match -> apparent[match.index()]
                * match.infrared().meanGain()
                / match.visible().meanGain());
        double mean = maps.mean(match -> values[match.index()]);
        FlatErrors errors = infrared.errors();
        return new Column(
                Quantities.CHARGE_PER_FRAME,
                new Estimate(
                        mean,
                        mean * Math.sqrt(errors.ofMean(maps.infraredShares()).getEntry(0, 0)),
                        errors.hasSystematic()
                                ? mean * Math.sqrt(errors.systematic().getEntry(0, 0))
                                : Double.NaN),
                values,
                map(match -> values[match.index()]
                        * Math.sqrt(errors.ofMean(match.shares()).getEntry(0, 0))));
    }

    /** [K²a′ + KK′] with the infrared K. Its errors are the apparent ones, scaled as its centre is. */
    private List<Column> ipnl() {
        Ipc held = maps.infrared().state().ipc();
        double factor = held.varianceFactor() / maps.visible().state().ipc().varianceFactor() / ratio;
        Map<Quantity, Column> columns = new LinkedHashMap<>();
        Quantities.IPNL.all().forEach(quantity -> columns.put(quantity, scaled(quantity, factor)));
        List<Column> inputs = Stream.concat(
                        Quantities.BFE.values().stream(), Stream.of(Quantities.NLIPC_H, Quantities.NLIPC_V))
                .map(visible.result()::column)
                .toList();
        for (SuperPixelMatch match : maps.matches()) {
            Quantities.IPNL.forEach(
                    ipnl(
                            held,
                            inputs.stream()
                                    .mapToDouble(column -> column.values()[match.index()])
                                    .toArray()),
                    (quantity, value) -> columns.get(quantity).values()[match.index()] = value);
        }
        List<Column> all = new ArrayList<>();
        Quantities.IPNL.forEach(
                ipnl(
                        held,
                        inputs.stream()
                                .mapToDouble(column -> column.detector().value())
                                .toArray()),
                (quantity, value) -> {
                    Column map = columns.get(quantity);
                    Estimate whole = new Estimate(
                            value, map.detector().error(), map.detector().systematic());
                    all.add(new Column(quantity, whole, map.values(), map.errors()));
                });
        return all;
    }

    /** From the 25 apparent values of a′, then α′_H and α′_V, in ppm/e. */
    private Kernel ipnl(Ipc ipc, double[] apparent) {
        double[] values = Vectors.scaled(apparent, Detector.PPM / ratio);
        int size = Lag.MEASURED.size();
        Kernel nlIpc = new Ipc(values[size], values[size + 1], 0).coupling();
        return new Detector(1, 1, ipc, nlIpc, Kernel.measured(values, 0), 0, List.of()).ipnl();
    }

    private Column scaled(Quantity quantity, double factor) {
        Column apparent = visible.result().column(quantity);
        return new Column(
                quantity,
                apparent.detector().times(factor),
                map(match -> factor * apparent.values()[match.index()]),
                map(match -> factor * apparent.errors()[match.index()]));
    }

    private double[] map(ToDoubleFunction<SuperPixelMatch> value) {
        double[] map = new double[visible.result().grid().count()];
        Arrays.fill(map, Double.NaN);
        maps.matches().forEach(match -> map[match.index()] = value.applyAsDouble(match));
        return map;
    }
}
