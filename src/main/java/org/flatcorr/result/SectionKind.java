package org.flatcorr.result;

import java.io.IOException;
import java.util.List;
import org.flatcorr.result.store.SectionInput;

/**
 * One kind of {@link Section}: where it is stored, how it is read back, and how several results' become one.
 *
 * @param key its member of {@code summary.json}
 * @param files the other files that it may write in a result folder
 */
public record SectionKind<S extends Section>(
        Class<S> type, String key, List<String> files, Loader<S> loader, Combiner combiner) {
    /** Reads what {@link Section#store} wrote, in this or any earlier release. */
    @FunctionalInterface
    public interface Loader<S> {
        S load(SectionInput in) throws IOException;
    }

    /** Adds the combined section, and any columns and warnings that go with it, or else leaves the result as it is. */
    @FunctionalInterface
    public interface Combiner {
        Result addTo(Result combined, Parts parts);
    }
}
