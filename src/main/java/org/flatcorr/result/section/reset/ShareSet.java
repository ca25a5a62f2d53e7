package org.flatcorr.result.section.reset;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.stats.Estimate;

/** A value for each of {@link ResetQuantities#SHARES}, in that order. */
public record ShareSet(List<Estimate> values) {
    public static ShareSet of(Function<Quantity, Estimate> value) {
        return new ShareSet(ResetQuantities.SHARES.stream().map(value).toList());
    }

    public Estimate get(Quantity quantity) {
        return values.get(ResetQuantities.SHARES.indexOf(quantity));
    }

    /** Adds the 3×3 shares to a page, oriented as the maps are. */
    void showKernel(Page page) {
        page.table(
                List.of("Share (%)", "dx = −1", "dx = 0", "dx = 1"),
                IntStream.rangeClosed(-1, 1)
                        .mapToObj(dy ->
                                List.of(Wording.minus("dy = " + dy), printed(-1, dy), printed(0, dy), printed(1, dy)))
                        .toList());
    }

    private String printed(int dx, int dy) {
        return Wording.printed(get(ResetQuantities.at(dx, dy)));
    }

    void store(JsonOutput json, String name) throws IOException {
        json.object(name, () -> {
            for (Quantity quantity : ResetQuantities.SHARES) {
                json.object(quantity.key(), () -> json.estimate(get(quantity)));
            }
        });
    }

    static ShareSet load(JsonNode json) {
        return of(quantity -> json.get(quantity.key()).estimate());
    }
}
