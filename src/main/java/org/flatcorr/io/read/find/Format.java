package org.flatcorr.io.read.find;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Store;

/** What a file is, told by its first bytes and never by its name. */
enum Format {
    FITS("FITS", "SIMPLE"),
    ASDF("ASDF", "#ASDF"),
    TIFF("TIFF", "II*\0", "MM\0*", "II+\0", "MM\0+"),
    GZIP("gzip", "\037\213"),
    BZIP2("bzip2", "BZh"),
    PACKED("an archive (zip, xz, zstd or compress)", "PK\003\004", "\3757zXZ", "(\265/\375", "\037\235"),
    HDF5("an HDF5 file", "\211HDF"),
    NUMPY("a NumPy array", "\223NUMPY"),
    WEB_PAGE("a web page, as a failed download leaves", "<!DOCTYPE", "<!doctype", "<html", "<HTML"),
    POINTER("a Git LFS pointer, not the data", "version https://git-lfs"),
    OTHER("");

    private static final int LONGEST_SIGNATURE = 32;

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> signatures;

    Format(String label, String... signatures) {
        this.label = label;
        this.signatures = List.of(signatures);
    }

    static Format of(Store store) {
        int length = (int) store.available(LONGEST_SIGNATURE);
        if (length == 0) {
            throw Refusal.unknownFormat("the file is empty", "Copy it again from its source");
        }
        String start = new String(store.bytes(0, length, "the start").array(), StandardCharsets.ISO_8859_1);
        for (Format format : values()) {
            if (format.signatures.stream().anyMatch(start::startsWith)) {
                return format;
            }
        }
        return OTHER;
    }

    /** Why a file of this format, which we do not read, gives no ramp. */
    Refusal refusal() {
        return Refusal.unknownFormat(
                "it is not an image in FITS, ASDF or TIFF format" + (this == OTHER ? "" : ", but " + label),
                this == PACKED ? "Unpack it first" : "Give a file in one of those formats, or a list of such files");
    }
}
