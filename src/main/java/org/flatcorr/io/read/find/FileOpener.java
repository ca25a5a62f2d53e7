package org.flatcorr.io.read.find;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.asdf.AsdfReader;
import org.flatcorr.io.read.fits.FitsReader;
import org.flatcorr.io.read.fits.KeptHeader;
import org.flatcorr.io.read.frame.ForeignFrame;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.ExpandedStore;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.io.read.tiff.TiffReader;

/** Opens one file with the reader that its first bytes call for. */
public record FileOpener(Storage storage, ForeignOpener foreign, Optional<String> hdu) {
    /** A file's bytes, out of any gzip or bzip2 wrapping. */
    private record Content(Store store, Format format, String wrapping) {
        /**
         * Checks the wrapping, whose checksum is at its end. Only the bytes asked for so far can be read after this.
         */
        void verify() {
            if (store instanceof ExpandedStore expanded) {
                expanded.finish();
            }
        }
    }

    /** The ramps of a file in one of our own formats. Several threads may call this. */
    public List<StoredRamp> ramps(InputFile file) {
        Content content = content(file);
        List<StoredRamp> ramps =
                switch (content.format) {
                    case FITS -> new FitsReader(file.name(), content.store, storage).ramps(hdu);
                    case ASDF -> new AsdfReader(file.name(), content.store, storage).ramps();
                    case TIFF -> TiffReader.ramps(file.name(), content.store, storage);
                    default -> throw content.format.refusal();
                };
        content.verify();
        if (hdu.isPresent() && content.format != Format.FITS) {
            storage.warnings().add(file.name(), "option hdu has no effect, since it is not a FITS file");
        }
        if (content.wrapping.isEmpty()) {
            return ramps;
        }
        return ramps.stream()
                .map(ramp -> ramp.withLayout(ramp.layout() + ", " + content.wrapping))
                .toList();
    }

    /** What the host makes of a file that we refused, if its format was the reason. */
    List<StoredRamp> foreignRamps(InputFile file, Refusal refusal) {
        if (refusal.grounds() != Refusal.Grounds.UNKNOWN_FORMAT || file.namedLikeFitsOrAsdf()) {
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

    /** The planes of an image that need not be raw data. One named as in {@code names} comes before the first. */
    public StoredRamp planes(InputFile file, List<String> names) {
        try {
            Content content = content(file);
            StoredRamp image =
                    switch (content.format) {
                        case FITS -> new FitsReader(file.name(), content.store, storage).planes(names);
                        case ASDF -> new AsdfReader(file.name(), content.store, storage).planes(names);
                        case TIFF ->
                            TiffReader.ramps(file.name(), content.store, storage)
                                    .get(0);
                        default -> throw content.format.refusal();
                    };
            content.verify();
            return image;
        } catch (Refusal refusal) {
            return foreignRamps(file, refusal).get(0);
        }
    }

    /** The header of a FITS file, for a copy of its ramps; {@link KeptHeader#NONE} for any other file. */
    public static KeptHeader header(Path file, Optional<String> hdu, Progress progress) {
        try (Storage storage = new Storage(progress)) {
            Content content = new FileOpener(storage, ForeignOpener.NONE, Optional.empty())
                    .content(new InputFile(file.toString(), file.toString(), true));
            return content.format == Format.FITS ? KeptHeader.of(content.store, hdu) : KeptHeader.NONE;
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
