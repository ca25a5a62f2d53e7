package org.flatcorr.io.read.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.frame.Plane;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.io.read.store.TileLayout;
import org.flatcorr.io.read.store.TiledStore;
import org.flatcorr.io.read.tiff.TiffDirectory.Tag;

/** One grey-level image of a TIFF file, in strips or tiles. */
final class TiffImage implements TiledStore.Tiles {
    private static final int DIFFERENCES = 2;
    private static final int FLOAT_DIFFERENCES = 3;

    private final TiffDirectory directory;
    private final Store store;
    private final int width;
    private final int height;
    private final Encoding.Type type;
    private final TiffCodec codec;
    private final long predictor;
    private final boolean tiled;
    private final int pieceWidth;
    private final int pieceHeight;

    TiffImage(TiffDirectory directory, Store store) {
        this.directory = directory;
        this.store = store;
        this.width = Limits.checked(directory.value(Tag.WIDTH, 0), Limits.SIDE, "columns");
        this.height = Limits.checked(directory.value(Tag.HEIGHT, 0), Limits.SIDE, "rows");
        if (directory.value(Tag.SAMPLES, 1) != 1) {
            throw Refusal.notARamp(
                    "it is a colour image, with " + directory.value(Tag.SAMPLES, 1) + " samples a pixel",
                    "Save the ramp as grey levels, a plane per frame");
        }
        this.type = type(directory.value(Tag.SAMPLE_FORMAT, 1), directory.value(Tag.BITS, 1));
        this.codec = TiffCodec.numbered(directory.value(Tag.COMPRESSION, 1));
        this.predictor = codec == TiffCodec.NONE ? 1 : directory.value(Tag.PREDICTOR, 1);
        if (predictor < 1 || predictor > FLOAT_DIFFERENCES || directory.value(Tag.FILL_ORDER, 1) != 1) {
            throw Refusal.unknownFormat("its TIFF predictor or fill order is not supported", "Save it uncompressed");
        }
        this.tiled = directory.has(Tag.TILE_WIDTH);
        this.pieceWidth = Limits.checked(directory.value(Tag.TILE_WIDTH, width), Limits.SIDE, "columns in a tile");
        this.pieceHeight = Limits.checked(
                tiled
                        ? directory.value(Tag.TILE_HEIGHT, 0)
                        : Math.min(height, directory.value(Tag.ROWS_PER_STRIP, height)),
                Limits.SIDE,
                "rows in a strip or tile");
    }

    private static Encoding.Type type(long format, long bits) {
        String name = (format == 3 ? "FLOAT" : format == 2 ? "INT" : format == 1 ? "UINT" : "") + bits;
        return Arrays.stream(Encoding.Type.values())
                .filter(type -> type.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.unknownFormat(
                        "its TIFF samples (" + bits + " bits, format " + format + ") are not supported",
                        "Save it with 16-bit integers or 32-bit floats"));
    }

    int width() {
        return width;
    }

    int height() {
        return height;
    }

    TiffCodec codec() {
        return codec;
    }

    /** Its pixels, all known to be in the file. They are read in place if they lie there in order. */
    Plane plane(String file, Storage storage, double zero) {
        int pieces = Limits.checked(
                ((width - 1L) / pieceWidth + 1) * ((height - 1) / pieceHeight + 1),
                Limits.TIFF_TILES,
                "tiles in an image");
        long[] offsets = directory.values(tiled ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS, 0, pieces);
        Encoding encoding = new Encoding(type, directory.order(), 1, zero, OptionalLong.empty());
        long rowBytes = (long) width * type.bytes;
        if (codec == TiffCodec.NONE
                && !tiled
                && IntStream.range(0, pieces).allMatch(i -> offsets[i] == offsets[0] + i * rowBytes * pieceHeight)) {
            store.require(offsets[0], rowBytes * height, "an image");
            return Plane.packed(file, store, offsets[0], width, encoding);
        }
        long[] lengths = directory.values(tiled ? Tag.TILE_BYTES : Tag.STRIP_BYTES, 0, pieces);
        for (int i = 0; i < pieces; i++) {
            store.require(offsets[i], lengths[i], "an image");
        }
        Limits.checked((long) pieceWidth * pieceHeight, Limits.TILE_PIXELS, "pixels in a compressed strip or tile");
        TileLayout tiling = new TileLayout(width, height, 1, pieceWidth, pieceHeight, 1);
        return Plane.packed(file, new TiledStore(storage, tiling, type.bytes, this), 0, width, encoding);
    }

    /** A tile that overhangs the image is stored at full size. */
    @Override
    public byte[] decode(int index, int columns, int rows) {
        long offset = directory.values(tiled ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS, index, 1)[0];
        long length = directory.values(tiled ? Tag.TILE_BYTES : Tag.STRIP_BYTES, index, 1)[0];
        int line = pieceWidth * type.bytes;
        int stored = (int) Math.min(length, 2L * line * pieceHeight + 1024);
        byte[] piece = codec.decode(store.bytes(offset, stored, "an image").array(), line * rows);
        ByteBuffer view = ByteBuffer.wrap(piece).order(directory.order());
        for (int row = 0; row < rows; row++) {
            if (predictor == DIFFERENCES) {
                addUp(view, row * line, line);
            } else if (predictor == FLOAT_DIFFERENCES) {
                addUpFloats(piece, row * line, line);
            }
            System.arraycopy(piece, row * line, piece, row * columns * type.bytes, columns * type.bytes);
        }
        return piece;
    }

    private void addUp(ByteBuffer row, int start, int length) {
        for (int at = start + type.bytes; at < start + length; at += type.bytes) {
            switch (type.bytes) {
                case 1 -> row.put(at, (byte) (row.get(at) + row.get(at - 1)));
                case 2 -> row.putShort(at, (short) (row.getShort(at) + row.getShort(at - 2)));
                case 4 -> row.putInt(at, row.getInt(at) + row.getInt(at - 4));
                default -> row.putLong(at, row.getLong(at) + row.getLong(at - 8));
            }
        }
    }

    /** The row holds differences of bytes: the most significant of every pixel first. */
    private void addUpFloats(byte[] piece, int start, int length) {
        byte[] differences = Arrays.copyOfRange(piece, start, start + length);
        boolean big = directory.order().equals(ByteOrder.BIG_ENDIAN);
        int sum = 0;
        for (int i = 0; i < length; i++) {
            sum += differences[i];
            int part = i / pieceWidth;
            piece[start + i % pieceWidth * type.bytes + (big ? part : type.bytes - 1 - part)] = (byte) sum;
        }
    }
}
