package org.flatcorr.analysis;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.result.Column;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;

/** Puts columns, which are measured with x along the fast axis, into the files' orientation and the tables' order. */
final class FileOrientation {
    private FileOrientation() {}

    static List<Column> of(List<Column> columns, Geometry.Axis fastAxis) {
        Map<String, Quantity> renamed = fastAxis == Geometry.Axis.Y ? transposition() : Map.of();
        List<String> order = Quantities.ALL.stream().map(Quantity::key).toList();
        return columns.stream()
                .map(c -> new Column(
                        renamed.getOrDefault(c.quantity().key(), c.quantity()), c.detector(), c.values(), c.errors()))
                .sorted(Comparator.comparingInt(
                        column -> order.indexOf(column.quantity().key())))
                .toList();
    }

    private static Map<String, Quantity> transposition() {
        Map<String, Quantity> partners = new HashMap<>();
        BiConsumer<Quantity, Quantity> pair = (a, b) -> {
            partners.put(a.key(), b);
            partners.put(b.key(), a);
        };
        pair.accept(Quantities.ALPHA_H, Quantities.ALPHA_V);
        pair.accept(Quantities.NLIPC_H, Quantities.NLIPC_V);
        pair.accept(Quantities.CORR_H, Quantities.CORR_V);
        for (Lag lag : Lag.MEASURED) {
            pair.accept(Quantities.IPNL.at(lag.dx(), lag.dy()), Quantities.IPNL.at(lag.dy(), lag.dx()));
            pair.accept(Quantities.BFE.at(lag.dx(), lag.dy()), Quantities.BFE.at(lag.dy(), lag.dx()));
        }
        return partners;
    }
}
