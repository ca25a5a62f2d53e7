package org.flatcorr.result;

import java.util.List;
import java.util.Optional;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.WeightedMean;

/** The results that are being combined, with the weights that their means use. */
public interface Parts {
    /** A result, and what messages call it. */
    record Named(String name, Result result) {}

    List<Named> all();

    /** Weights by the amount of data. */
    WeightedMean byExposures();

    /** The weights of one quantity. */
    WeightedMean weights(Quantity quantity);

    /** One section of every result, if every result has it. */
    default <S extends Section> Optional<List<S>> sections(SectionKind<S> kind) {
        List<S> found = all().stream()
                .flatMap(part -> part.result().section(kind).stream())
                .toList();
        return found.size() == all().size() ? Optional.of(found) : Optional.empty();
    }
}
