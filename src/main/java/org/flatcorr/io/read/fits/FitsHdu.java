package org.flatcorr.io.read.fits;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.Plane;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/**
 * One header and its data.
 *
 * @param index its place in the file, from 0 for the primary
 * @param axes the lengths of the image's axes, the fastest first; none if it is not an image
 */
record FitsHdu(int index, FitsHeader header, long dataStart, long dataLength, long[] axes, boolean compressed) {
    private static final int MAX_AXES = 999;

    /** Every HDU of a file, each known to be whole. Only the padding after the last may be missing. */
    static List<FitsHdu> scan(Store store) {
        List<FitsHdu> hdus = new ArrayList<>();
        long position = 0;
        long headerBytes = 0;
        do {
            FitsHeader header = FitsHeader.read(store, position);
            headerBytes += header.length();
            Limits.checked(headerBytes, Limits.ALL_HEADER_BYTES, "bytes of headers");
            FitsHdu hdu = describe(hdus.size(), header, position + header.length());
            if (hdu.dataLength > 0) {
                store.require(hdu.dataStart, hdu.dataLength, "the data of HDU " + hdu.index);
            }
            hdus.add(hdu);
            position = hdu.dataStart + FitsHeader.padded(hdu.dataLength);
        } while (extensionFollows(store, position));
        return hdus;
    }

    /** Blank filling may follow the last HDU. Anything else could be the remains of more frames. */
    private static boolean extensionFollows(Store store, long position) {
        int length = (int) (store.available(position + 8) - position);
        if (length <= 0) {
            return false;
        }
        String start = new String(store.bytes(position, length, "a header").array(), StandardCharsets.ISO_8859_1);
        if ("XTENSION".startsWith(start)) {
            return true;
        }
        if (!start.trim().isEmpty() && store.available(position + FitsHeader.BLOCK) == position + FitsHeader.BLOCK) {
            throw Refusal.damaged("the data end at byte " + position + ", and what follows is not a FITS extension");
        }
        return false;
    }

    private static FitsHdu describe(int index, FitsHeader header, long dataStart) {
        long[] stored = axes(header, "NAXIS");
        boolean groups = index == 0 && header.word("GROUPS").equals("T") && stored.length > 0 && stored[0] == 0;
        String kind = header.word("XTENSION");
        boolean compressed = kind.equals("BINTABLE") && header.word("ZIMAGE").equals("T");
        boolean image = index == 0 ? !groups : kind.equals("IMAGE") || kind.equals("IUEIMAGE");
        long[] axes = compressed ? axes(header, "ZNAXIS") : image ? stored : new long[0];
        if (Arrays.stream(axes).anyMatch(length -> length == 0)) {
            axes = new long[0];
        }
        if (axes.length >= 2) {
            Limits.checked(axes[0], Limits.SIDE, "columns");
            Limits.checked(axes[1], Limits.SIDE, "rows");
        }
        if (axes.length >= 3) {
            Limits.checked(product(axes, 2), Limits.PLANES, "frames in all");
        }
        long values = stored.length == 0 ? 0 : product(stored, groups ? 1 : 0);
        long[] factors = {
            type(header, "BITPIX").bytes,
            image ? 1 : header.count("GCOUNT", 1),
            values + (image ? 0 : product(new long[] {header.count("PCOUNT", 0)}, 0))
        };
        return new FitsHdu(index, header, dataStart, product(factors, 0), axes, compressed);
    }

    private static long[] axes(FitsHeader header, String keyword) {
        long count = header.count(keyword);
        if (count > MAX_AXES) {
            throw Refusal.damaged(keyword + " is " + count);
        }
        return IntStream.rangeClosed(1, (int) count)
                .mapToLong(axis -> header.count(keyword + axis))
                .toArray();
    }

    private static long product(long[] factors, int from) {
        long product = 1;
        for (int i = from; i < factors.length; i++) {
            if ((double) product * (double) factors[i] > 1e18) {
                throw Refusal.damaged("a header declares more data than any file can hold");
            }
            product *= factors[i];
        }
        return product;
    }

    private static Encoding.Type type(FitsHeader header, String keyword) {
        long bits = header.integer(keyword).orElseThrow(() -> Refusal.damaged("a header has no " + keyword));
        return switch (Math.abs(bits) <= 64 ? (int) bits : 0) {
            case 8 -> Encoding.Type.UINT8;
            case 16 -> Encoding.Type.INT16;
            case 32 -> Encoding.Type.INT32;
            case 64 -> Encoding.Type.INT64;
            case -32 -> Encoding.Type.FLOAT32;
            case -64 -> Encoding.Type.FLOAT64;
            default -> throw Refusal.damaged(keyword + " is " + bits);
        };
    }

    /** Its EXTNAME in upper case; empty if it has none of its own. */
    String name() {
        String name = header.word("EXTNAME");
        return name.equals("PRIMARY") || name.equals("COMPRESSED_IMAGE") ? "" : name;
    }

    boolean isImage() {
        return axes.length >= 2;
    }

    int width() {
        return Limits.checked(axes[0], Limits.SIDE, "columns");
    }

    int height() {
        return (int) axis(1);
    }

    /** The length of an axis, counted from 0; 1 past the last. */
    long axis(int axis) {
        return axis < axes.length ? axes[axis] : 1;
    }

    /** The number of 2-D planes. */
    long planes() {
        return product(axes, 2);
    }

    Encoding encoding() {
        Encoding.Type type = type(header, compressed ? "ZBITPIX" : "BITPIX");
        OptionalLong blank = type.isFloat()
                ? OptionalLong.empty()
                : header.integer(compressed && header.text("ZBLANK").isPresent() ? "ZBLANK" : "BLANK");
        double scale = header.real("BSCALE").orElse(1);
        if (scale == 0) {
            throw Refusal.damaged("BSCALE is 0");
        }
        return new Encoding(
                type, ByteOrder.BIG_ENDIAN, scale, header.real("BZERO").orElse(0), blank);
    }

    /** Every plane, with its values multiplied by {@code factor}. */
    List<Frame> frames(String file, Store store, Storage storage, double factor) {
        int count = Limits.checked(planes(), Limits.PLANES, "frames in all");
        Encoding encoding = encoding().times(factor);
        Plane first = Plane.packed(file, store, dataStart, width(), encoding);
        if (compressed) {
            FitsTiles tiles = new FitsTiles(this, store);
            if (tiles.isLossy()) {
                storage.warnings()
                        .add(
                                file,
                                "compressed with loss, which adds noise of its own and so biases the gain and the IPC."
                                        + " Use the original files if you have them");
            }
            first = Plane.packed(file, tiles.expanded(storage), 0, width(), encoding);
        }
        return first.run(first.rowStep() * height(), count);
    }
}
