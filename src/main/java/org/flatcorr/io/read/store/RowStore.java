package org.flatcorr.io.read.store;

import java.nio.ByteBuffer;

/**
 * The uncompressed bytes of an image whose rows are tiles. A row is decompressed whenever it is read. With a quick
 * method that takes less time than keeping it in a {@link TiledStore}'s temporary file, and no space.
 */
public record RowStore(TileLayout tiling, int pixelBytes, TiledStore.Tiles tiles) implements Store {
    public RowStore {
        Limits.checked(tiling.count(), Limits.TILES, "compressed tiles");
    }

    /** Whether each tile is one whole row. */
    public static boolean suits(TileLayout tiling) {
        return tiling.across() == 1 && tiling.tileHeight() == 1 && tiling.tilePlanes() == 1;
    }

    @Override
    public long available(long wanted) {
        return Math.min(wanted, tiling.count() * tiling.width() * pixelBytes);
    }

    @Override
    public void read(long position, ByteBuffer into) {
        require(position, into.remaining(), "the image");
        int rowBytes = tiling.width() * pixelBytes;
        TiledStore.Tiles rows =
                tiles.readAhead((int) (position / rowBytes), (int) ((position + into.remaining() - 1) / rowBytes));
        for (long next = position; into.hasRemaining(); ) {
            int within = (int) (next % rowBytes);
            int count = Math.min(into.remaining(), rowBytes - within);
            into.put(rows.decode((int) (next / rowBytes), tiling.width(), 1), within, count);
            next += count;
        }
    }
}
