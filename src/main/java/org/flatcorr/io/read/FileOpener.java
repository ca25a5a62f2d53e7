package org.flatcorr.io.read;

import java.util.List;
import java.util.Optional;

/** Opens one file with the reader that its first bytes call for. */
record FileOpener(Storage storage, ForeignOpener foreign, Optional<String> hdu) {
    /** A file's bytes, out of any gzip or bzip2 wrapping. */
    private record Content(Store store, Format format, String wrapping) {}

    /** The ramps of a file in one of our own formats. Several threads may call this. */
    List<StoredRamp> ramps(InputFile file) {
        Content content = content(file);
        List<StoredRamp> ramps =
                switch (content.format) {
                    case FITS -> new FitsReader(file.name(), content.store, storage).ramps(hdu);
                    case ASDF -> new AsdfReader(file.name(), content.store, storage).ramps();
                    case TIFF -> TiffReader.ramps(file.name(), content.store, storage);
                    default -> throw content.format.refusal();
                };
        if (content.wrapping.isEmpty()) {
            return ramps;
        }
        content.store.available(Long.MAX_VALUE); // The checksum is at the end.
        return ramps.stream()
                .map(ramp -> ramp.withLayout(ramp.layout() + ", " + content.wrapping))
                .toList();
    }

    /** What the host makes of a file that we refused, if its format was the reason. */
    List<StoredRamp> foreignRamps(InputFile file, Refusal refusal) {
        if (refusal.kind() != Refusal.Kind.UNKNOWN_FORMAT || file.namedLikeFitsOrAsdf()) {
            throw refusal;
        }
        return foreign.open(file.name())
                .map(image -> {
                    if (image instanceof AutoCloseable resource) {
                        storage.closeLater(resource);
                    }
                    return ForeignFrame.ramps(file.name(), image);
                })
                .orElseThrow(() -> refusal);
    }

    /** The image of a bad-pixel mask, which need not look like raw data. */
    StoredRamp mask(InputFile file) {
        try {
            Content content = content(file);
            return switch (content.format) {
                case FITS -> new FitsReader(file.name(), content.store, storage).mask();
                case ASDF -> new AsdfReader(file.name(), content.store, storage).mask();
                case TIFF ->
                    TiffReader.ramps(file.name(), content.store, storage).get(0);
                default -> throw content.format.refusal();
            };
        } catch (Refusal refusal) {
            return foreignRamps(file, refusal).get(0);
        }
    }

    private Content content(InputFile file) {
        if (file.isOpenImage()) {
            throw Refusal.unknownFormat("no open image has this title", "Open it in ImageJ, or give a file");
        }
        Store store = storage.open(file.path());
        Format format = Format.of(store);
        if (format != Format.GZIP && format != Format.BZIP2) {
            return new Content(store, format, "");
        }
        Store expanded = new ExpandedStore(
                storage,
                format.label,
                format == Format.GZIP ? ExpandedStore.Decoder.GZIP : ExpandedStore.Decoder.BZIP2,
                store.stream(0, Long.MAX_VALUE));
        return new Content(expanded, Format.of(expanded), format.label);
    }
}
