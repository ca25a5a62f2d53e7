package org.flatcorr.io.read.fits;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/** Reads the images that FlatCorr itself writes, at their full precision. Ramps are read as 32-bit values. */
public final class FitsDoubles {
    private FitsDoubles() {}

    /**
     * The values of every 64-bit image, with the first axis fastest, by its EXTNAME.
     *
     * @throws IOException if the file is missing or damaged, has fewer extensions than its NEXTEND says, or holds an
     *     image of other numbers
     */
    public static Map<String, double[]> read(Path file) throws IOException {
        Map<String, double[]> images = new HashMap<>();
        forEach(file, (hdu, store) -> images.put(hdu.header().text("EXTNAME").orElse(""), values(hdu, store)));
        return images;
    }

    /** A 2-D image of 32-bit floats, or else of {@code bytes}. */
    public record StoredPlane(String name, String unit, String description, boolean bytes, int width, float[] values) {}

    /** Every image of floats or bytes, in order, with the keyword {@code description} of its header. Fails as {@link #read} does. */
    public static List<StoredPlane> readPlanes(Path file, String description) throws IOException {
        List<StoredPlane> planes = new ArrayList<>();
        forEach(file, (hdu, store) -> planes.add(plane(hdu, store, description)));
        return planes;
    }

    private interface ImageVisitor {
        void visit(FitsHdu hdu, Store store) throws IOException;
    }

    private static void forEach(Path file, ImageVisitor visitor) throws IOException {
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
            for (FitsHdu hdu : hdus) {
                if (hdu.isImage()) {
                    visitor.visit(hdu, store);
                }
            }
        } catch (Refusal refusal) {
            throw new IOException(refusal.getMessage(), refusal);
        }
    }

    private static StoredPlane plane(FitsHdu hdu, Store store, String description) throws IOException {
        FitsHeader header = hdu.header();
        boolean bytes = hdu.encoding().equals(Encoding.plain(Encoding.Type.UINT8, ByteOrder.BIG_ENDIAN));
        if (hdu.compressed()
                || !(bytes || hdu.encoding().equals(Encoding.plain(Encoding.Type.FLOAT32, ByteOrder.BIG_ENDIAN)))) {
            throw new IOException("an image is not of plain 32-bit floating-point numbers or bytes");
        }
        int size = bytes ? 1 : Float.BYTES;
        int width = (int) header.count("NAXIS1", 0);
        float[] values = new float[Limits.checked(hdu.dataLength() / size, Integer.MAX_VALUE, "pixels in an image")];
        for (int start = 0; start < values.length; start += width) {
            ByteBuffer row = store.bytes(hdu.dataStart() + (long) start * size, width * size, "an image");
            for (int x = 0; x < width; x++) {
                values[start + x] = bytes ? Byte.toUnsignedInt(row.get()) : row.getFloat();
            }
        }
        return new StoredPlane(
                header.text("EXTNAME").orElse(""),
                header.text("BUNIT").orElse(""),
                header.text(description).orElse(""),
                bytes,
                width,
                values);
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
