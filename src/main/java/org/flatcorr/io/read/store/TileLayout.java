package org.flatcorr.io.read.store;

/**
 * How an image is cut into tiles, which are numbered along rows, then down a plane, then through the planes. Tiles at
 * the far edges may be smaller than the others.
 */
public record TileLayout(int width, int height, int planes, int tileWidth, int tileHeight, int tilePlanes) {
    public TileLayout {
        tileWidth = Math.min(tileWidth, width);
        tileHeight = Math.min(tileHeight, height);
        tilePlanes = Math.min(tilePlanes, planes);
        long pixels = (long) tileWidth * tileHeight * tilePlanes;
        if (pixels > Limits.TILE_PIXELS) {
            throw Refusal.unusable(
                    "its compressed tiles have " + pixels + " pixels, and the limit is " + Limits.TILE_PIXELS,
                    "Uncompress it, or compress it with smaller tiles");
        }
    }

    int across() {
        return (width - 1) / tileWidth + 1;
    }

    int down() {
        return (height - 1) / tileHeight + 1;
    }

    public long count() {
        return (long) across() * down() * ((planes - 1) / tilePlanes + 1);
    }
}
