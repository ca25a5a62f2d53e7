package org.flatcorr.io.read.fits;

import java.nio.ByteBuffer;
import java.util.Map;
import nom.tam.fits.compression.algorithm.quant.RandomSequence;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.store.HeldBytes;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.RowStore;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.io.read.store.TileCodec;
import org.flatcorr.io.read.store.TileLayout;
import org.flatcorr.io.read.store.TiledStore;

/** The tiles of a compressed FITS image (standard 4.0, section 10): a table row each, with their bytes in its heap. */
final class FitsTiles implements TiledStore.Tiles {
    private static final int MAX_ROW_BYTES = 4096;
    private static final int MAX_RICE_BLOCK = 256;
    private static final int MAX_SETTINGS = 16;

    /** The integer that SUBTRACTIVE_DITHER_2 stores for an exact zero. */
    private static final long EXACT_ZERO = -2147483646;

    private final Store store;
    private final FitsHdu hdu;
    private final Encoding.Type type;
    private final TileCodec codec;
    private final TileCodec.Settings settings;
    private final Map<String, TableColumn> columns;
    private final int rowBytes;
    private final long heap;
    private final boolean quantized;

    /** PLIO cannot hold negative numbers, so unsigned 16-bit values are stored without their BZERO taken off. */
    private final int storedOffset;

    FitsTiles(FitsHdu hdu, Store store) {
        FitsHeader header = hdu.header();
        this.store = store;
        this.hdu = hdu;
        this.type = hdu.encoding().type();
        this.codec = TileCodec.named(header.word("ZCMPTYPE"));
        this.columns = TableColumn.all(header);
        this.rowBytes = Limits.checked(header.count("NAXIS1"), MAX_ROW_BYTES, "bytes in a row of its table of tiles");
        this.heap = header.count("THEAP", rowBytes * header.count("NAXIS2"));
        this.quantized = (columns.containsKey("ZSCALE") || header.text("ZSCALE").isPresent())
                && !header.word("ZQUANTIZ").equals("NONE");
        this.storedOffset = codec == TileCodec.PLIO_1 && hdu.encoding().zero() == 32768 ? 32768 : 0;
        double riceBytes = setting("BYTEPIX", 4);
        this.settings = new TileCodec.Settings(
                (int) riceBytes,
                Limits.checked((long) setting("BLOCKSIZE", 32), MAX_RICE_BLOCK, "pixels in a Rice block"),
                setting("SMOOTH", 0) != 0);
        if (codec == TileCodec.RICE_1 && riceBytes != 1 && riceBytes != 2 && riceBytes != 4) {
            throw unsupported("Rice tiles with BYTEPIX = " + Text.number(riceBytes));
        }
        if (quantized && !type.isFloat()) {
            throw unsupported("integer tiles with a ZSCALE");
        }
        if (!header.word("ZMASKCMP").isEmpty()) {
            throw unsupported("tiles with a separate mask of null pixels");
        }
        if (columns.keySet().stream().noneMatch(name -> name.endsWith("COMPRESSED_DATA"))) {
            throw Refusal.damaged("its table of tiles has no column COMPRESSED_DATA");
        }
    }

    /** Whether the values differ from those that were compressed. */
    boolean isLossy() {
        return quantized || (codec == TileCodec.HCOMPRESS_1 && setting("SCALE", 0) != 0);
    }

    /** The image's bytes, as they would be in an uncompressed file. */
    Store expanded(Storage storage) {
        int[] tile = {tileLength(1, hdu.width()), tileLength(2, 1), 1};
        int planes = Limits.checked(hdu.planes(), Limits.PLANES, "frames in all");
        // A tile is a run of planes only if it covers whole axes, then a part that divides the next, then nothing.
        long covered = 1;
        for (int axis = 2; axis < hdu.axes().length; axis++) {
            long length = Math.min(tileLength(axis + 1, 1), hdu.axis(axis));
            boolean ragged = hdu.axis(axis) % length != 0 && covered * hdu.axis(axis) < planes;
            if (ragged || (length > 1 && tile[2] != covered)) {
                throw unsupported("tiles of this shape along the third and later axes");
            }
            tile[2] *= (int) length;
            covered *= hdu.axis(axis);
        }
        TileLayout tiling = new TileLayout(hdu.width(), hdu.height(), planes, tile[0], tile[1], tile[2]);
        long rows = hdu.header().count("NAXIS2");
        if (rows != tiling.count()) {
            throw Refusal.damaged("its image needs " + tiling.count() + " tiles, but its table has " + rows);
        }
        return codec == TileCodec.RICE_1 && RowStore.suits(tiling)
                ? new RowStore(tiling, type.bytes, this)
                : new TiledStore(storage, tiling, type.bytes, this);
    }

    @Override
    public byte[] decode(int index, int width, int rows) {
        return decode(store, index, width, rows);
    }

    /** Writers put the tiles' bytes in order, so a run of tiles takes one read of the table and one of the heap. */
    @Override
    public TiledStore.Tiles readAhead(int first, int last) {
        TableColumn column = columns.get("COMPRESSED_DATA");
        if (column == null || last <= first || (long) (last - first) * rowBytes > ReadBuffer.BYTES) {
            return this;
        }
        Store table = new HeldBytes(store, hdu.dataStart() + (long) first * rowBytes, (last - first + 1) * rowBytes);
        ByteBuffer lastRow = row(table, last);
        long start = column.arrayStart(row(table, first));
        double length = (double) column.arrayStart(lastRow)
                - (double) start
                + (double) column.arrayLength(lastRow) * column.elementBytes();
        boolean inOrder = start >= 0
                && length > 0
                && length <= 2 * ReadBuffer.BYTES
                && (double) heap + (double) start <= (double) hdu.dataLength();
        Store both = inOrder ? new HeldBytes(table, hdu.dataStart() + heap + start, (int) length) : table;
        return (index, width, rows) -> decode(both, index, width, rows);
    }

    private ByteBuffer row(Store from, int index) {
        return from.bytes(hdu.dataStart() + (long) index * rowBytes, rowBytes, "the table of tiles");
    }

    private byte[] decode(Store from, int index, int width, int rows) {
        ByteBuffer row = row(from, index);
        int count = width * rows;
        byte[] packed = array(from, row, "COMPRESSED_DATA", count);
        if (packed.length > 0) {
            byte[] values = codec.decode(packed, count, settings);
            return quantized ? unquantized(values, count, index, row) : asStored(values, count);
        }
        // A tile that could not be quantized is kept as it was, in one of two other columns.
        byte[] zipped = array(from, row, "GZIP_COMPRESSED_DATA", count);
        return asStored(
                zipped.length > 0
                        ? TileCodec.GZIP_1.decode(zipped, count, settings)
                        : TileCodec.NOCOMPRESS.decode(array(from, row, "UNCOMPRESSED_DATA", count), count, settings),
                count);
    }

    private byte[] array(Store from, ByteBuffer row, String name, int pixels) {
        TableColumn column = columns.get(name);
        long elements = column == null ? 0 : column.arrayLength(row);
        if (elements == 0) {
            return new byte[0];
        }
        long start = column.arrayStart(row);
        double bytes = (double) elements * column.elementBytes();
        if (elements < 0
                || start < 0
                || bytes > 16.0 * pixels + 1024
                || (double) heap + (double) start + bytes > (double) hdu.dataLength()) {
            throw Refusal.damaged("the place or size of a compressed tile is impossible");
        }
        return from.bytes(hdu.dataStart() + heap + start, (int) bytes, "a tile").array();
    }

    /** Integers may have been widened for compression, and a lossy method may overshoot their range. */
    private byte[] asStored(byte[] values, int count) {
        int size = values.length / count;
        if (size == type.bytes && storedOffset == 0) {
            return values;
        }
        if (type.isFloat()) {
            throw TileCodec.wrongSize();
        }
        long most = type == Encoding.Type.UINT8 ? 255 : Long.MAX_VALUE >> (64 - 8 * type.bytes);
        long least = type == Encoding.Type.UINT8 ? 0 : -most - 1;
        byte[] output = new byte[count * type.bytes];
        for (int i = 0; i < count; i++) {
            long value = Math.max(least, Math.min(most, integer(values, i, size) - storedOffset));
            for (int part = type.bytes - 1; part >= 0; part--, value >>= 8) {
                output[i * type.bytes + part] = (byte) value;
            }
        }
        return output;
    }

    private byte[] unquantized(byte[] values, int count, int index, ByteBuffer row) {
        double scale = tileValue(row, "ZSCALE", 1);
        double zero = tileValue(row, "ZZERO", 0);
        double blank = tileValue(row, "ZBLANK", Double.NaN);
        String method = hdu.header().word("ZQUANTIZ");
        boolean dithered = method.startsWith("SUBTRACTIVE_DITHER");
        boolean keepsZero = method.equals("SUBTRACTIVE_DITHER_2");
        int period = RandomSequence.length();
        int seed = Math.floorMod(index + hdu.header().integer("ZDITHER0").orElse(1) - 1, period);
        int next = (int) (random(seed) * 500.0);
        ByteBuffer output = ByteBuffer.allocate(count * type.bytes);
        for (int i = 0; i < count; i++) {
            long stored = integer(values, i, values.length / count);
            double value = ((double) stored + (dithered ? 0.5 - random(next) : 0)) * scale + zero;
            value = (double) stored == blank ? Double.NaN : keepsZero && stored == EXACT_ZERO ? 0 : value;
            if (type == Encoding.Type.FLOAT32) {
                output.putFloat((float) value);
            } else {
                output.putDouble(value);
            }
            if (++next == period) {
                seed = (seed + 1) % period;
                next = (int) (random(seed) * 500.0);
            }
        }
        return output.array();
    }

    private static float random(int index) {
        return (float) RandomSequence.get(index);
    }

    private static long integer(byte[] values, int index, int size) {
        long value = size == 1 ? values[index] & 0xff : values[index * size];
        for (int part = 1; part < size; part++) {
            value = value << 8 | (values[index * size + part] & 0xff);
        }
        return value;
    }

    private double tileValue(ByteBuffer row, String name, double fallback) {
        TableColumn column = columns.get(name);
        return column != null ? column.number(row) : hdu.header().real(name).orElse(fallback);
    }

    private int tileLength(int axis, int fallback) {
        return Limits.checked(hdu.header().count("ZTILE" + axis, fallback), Integer.MAX_VALUE, "pixels along a tile");
    }

    private double setting(String name, double fallback) {
        for (int i = 1; i <= MAX_SETTINGS; i++) {
            if (hdu.header().word("ZNAME" + i).equals(name)) {
                String value = hdu.header().word("ZVAL" + i);
                return value.equals("T")
                        ? 1
                        : hdu.header().realIfNumber("ZVAL" + i).orElse(fallback);
            }
        }
        return fallback;
    }

    private static Refusal unsupported(String what) {
        return Refusal.unusable(what + " are not supported", "Uncompress it with funpack");
    }
}
