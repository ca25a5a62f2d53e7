package org.flatcorr.api;

import java.nio.file.Path;
import java.util.Optional;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.result.Result;

/**
 * What is inside a {@link Results}, for FlatCorr's own Fiji commands. It is not part of the API, and may change in any
 * release.
 *
 * @param folder where the result was written or read; that folder may hold another by now
 * @param images gives the images that the result was measured from, by the names that it has for them
 */
public record Handover(Result result, Optional<Path> folder, ForeignOpener images) {
    public static Handover of(Results results) {
        return results.origin();
    }

    public Results results() {
        return new Results(this);
    }
}
