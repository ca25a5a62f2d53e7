package org.flatcorr.io.read.fits;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/** Reads the 64-bit images that FlatCorr itself writes, at their full precision. Ramps are read as 32-bit values. */
public final class FitsDoubles {
    private FitsDoubles() {}

    /**
     * The values of every image, with the first axis fastest, by its EXTNAME.
     *
     * @throws IOException if the file is missing or damaged, has fewer extensions than its NEXTEND says, or holds an
     *     image of other numbers
     */
    public static Map<String, double[]> read(Path file) throws IOException {
        // Other programs leave out the padding of the last block, but FlatCorr never does.
        if (Files.size(file) % FitsHeader.BLOCK != 0) {
            throw new IOException("it is cut short");
        }
        try (Storage storage = new Storage(Progress.SILENT)) {
            Store store = storage.open(file);
            List<FitsHdu> hdus = FitsHdu.scan(store);
            long declared = hdus.get(0).header().count("NEXTEND", 0);
            if (hdus.size() - 1 < declared) {
                throw Refusal.truncated("it has " + (hdus.size() - 1) + " of its " + declared + " extensions");
            }
            Map<String, double[]> images = new HashMap<>();
            for (FitsHdu hdu : hdus) {
                if (hdu.isImage()) {
                    images.put(hdu.header().text("EXTNAME").orElse(""), values(hdu, store));
                }
            }
            return images;
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
    }

    private static double[] values(FitsHdu hdu, Store store) throws IOException {
        if (hdu.compressed() || !hdu.encoding().equals(Encoding.plain(Encoding.Type.FLOAT64, ByteOrder.BIG_ENDIAN))) {
            throw new IOException("an image is not of plain 64-bit floating-point numbers");
        }
        int bytes = Limits.checked(hdu.dataLength(), Integer.MAX_VALUE, "bytes in an image");
        double[] values = new double[bytes / Double.BYTES];
        store.bytes(hdu.dataStart(), bytes, "an image").asDoubleBuffer().get(values);
        return values;
    }
}
