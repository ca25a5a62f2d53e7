package org.flatcorr.io.read.store;

import java.nio.ByteBuffer;
import java.util.BitSet;

/**
 * The uncompressed bytes of a tiled image. A row of tiles is decompressed into the temporary file by the first thread
 * that needs it, so frames that are never used cost nothing.
 */
public final class TiledStore implements Store {
    /** Narrow tiles are put side by side, up to this many bytes, so that they are not written a sliver at a time. */
    private static final int GATHERED_BYTES = 4 << 20;

    /** Decompresses tiles, for several threads at once. */
    @FunctionalInterface
    public interface Tiles {
        /** The pixels of a tile of this size, row after row. */
        byte[] decode(int index, int width, int rows);

        /** The same tiles, ready to decode those from {@code first} to {@code last} quickly. */
        default Tiles readAhead(int first, int last) {
            return this;
        }
    }

    private final Storage storage;
    private final TileLayout tiling;
    private final int pixelBytes;
    private final Tiles tiles;
    private final long rowBytes;
    private final long length;
    private final long start;
    private final BitSet expanded = new BitSet();

    public TiledStore(Storage storage, TileLayout tiling, int pixelBytes, Tiles tiles) {
        Limits.checked(tiling.count(), Limits.TILES, "compressed tiles");
        this.storage = storage;
        this.tiling = tiling;
        this.pixelBytes = pixelBytes;
        this.tiles = tiles;
        this.rowBytes = (long) tiling.width() * pixelBytes;
        this.length = rowBytes * tiling.height() * tiling.planes();
        this.start = storage.reserve(length);
    }

    @Override
    public long available(long wanted) {
        return Math.min(wanted, length);
    }

    @Override
    public void read(long position, ByteBuffer into) {
        require(position, into.remaining(), "the image");
        for (long row = position / rowBytes; row * rowBytes < position + into.remaining(); row++) {
            int plane = (int) (row / tiling.height());
            int y = (int) (row % tiling.height());
            int tileRow = plane / tiling.tilePlanes() * tiling.down() + y / tiling.tileHeight();
            if (!isExpanded(tileRow)) {
                synchronized (storage.lock(start + tileRow)) {
                    if (!isExpanded(tileRow)) {
                        expand(tileRow);
                    }
                }
            }
        }
        storage.readTemporary(start + position, into);
    }

    private synchronized boolean isExpanded(int tileRow) {
        return expanded.get(tileRow);
    }

    private void expand(int tileRow) {
        int y = tileRow % tiling.down() * tiling.tileHeight();
        int plane = tileRow / tiling.down() * tiling.tilePlanes();
        int rows = Math.min(tiling.tileHeight(), tiling.height() - y);
        int planes = Math.min(tiling.tilePlanes(), tiling.planes() - plane);
        int step = Math.max(1, GATHERED_BYTES / (tiling.tileWidth() * rows * planes * pixelBytes)) * tiling.tileWidth();
        for (int x = 0; x < tiling.width(); x += step) {
            storage.progress().checkCancelled();
            int width = Math.min(step, tiling.width() - x);
            byte[] pixels = gather(tileRow * tiling.across() + x / tiling.tileWidth(), width, rows * planes);
            int line = width * pixelBytes;
            int together = width == tiling.width() ? rows : 1;
            for (int i = 0; i < rows * planes; i += together) {
                long row = (long) (plane + i / rows) * tiling.height() + y + i % rows;
                storage.writeTemporary(
                        start + row * rowBytes + (long) x * pixelBytes,
                        ByteBuffer.wrap(pixels, i * line, together * line));
            }
        }
        synchronized (this) {
            expanded.set(tileRow);
        }
    }

    /** The tiles from {@code first} that make up {@code width} columns, as one. */
    private byte[] gather(int first, int width, int rows) {
        if (width <= tiling.tileWidth()) {
            return tiles.decode(first, width, rows);
        }
        byte[] all = new byte[width * rows * pixelBytes];
        for (int x = 0; x < width; x += tiling.tileWidth()) {
            int columns = Math.min(tiling.tileWidth(), width - x);
            byte[] tile = tiles.decode(first + x / tiling.tileWidth(), columns, rows);
            for (int row = 0; row < rows; row++) {
                System.arraycopy(
                        tile, row * columns * pixelBytes, all, (row * width + x) * pixelBytes, columns * pixelBytes);
            }
        }
        return all;
    }
}
