package org.flatcorr.io.read.find;

import java.nio.file.Path;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.fits.KeptHeader;
import org.flatcorr.io.read.store.ExpandedStore;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/** Reads the header of a ramp's file, for a copy of the ramp. */
public final class SourceHeaders {
    private SourceHeaders() {}

    /** {@link KeptHeader#NONE} for a file that is not FITS. */
    public static KeptHeader of(Path file, Progress progress) {
        try (Storage storage = new Storage(progress)) {
            Store store = storage.open(file);
            Format format = Format.of(store);
            if (format == Format.GZIP || format == Format.BZIP2) {
                store = new ExpandedStore(
                        storage,
                        format.label,
                        format == Format.GZIP ? ExpandedStore.Decoder.GZIP : ExpandedStore.Decoder.BZIP2,
                        store.stream(0, Long.MAX_VALUE));
            }
            KeptHeader header = Format.of(store) == Format.FITS ? KeptHeader.of(store) : KeptHeader.NONE;
            storage.abandon();
            return header;
        }
    }
}
