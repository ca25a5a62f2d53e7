package org.flatcorr.measure;

/** Exact sums of products between images of one tile. An instance is for one thread. */
final class Correlator {
    /** The baseline takes the lags from here to {@link Tile#GAP} on either side, along the fast axis. */
    static final int BASELINE_START = Tile.GAP - Residual.BOX + 1;

    private static final int MAX_ROUNDS = 8;
    private static final int MIN_LANES = 512;

    private final ProductLanes lanes;
    private final short[] scratch;
    private int stride;
    private int length;
    private int size;

    Correlator(int largestSize) {
        lanes = new ProductLanes(largestSize / 2 + 1);
        scratch = new short[largestSize];
    }

    void use(Tile tile) {
        stride = tile.stride();
        length = tile.length();
        size = tile.size();
    }

    /** Σ a(x)·b(x + Δ). */
    long product(Residual a, Residual b, int dx, int dy) {
        return dot(a.values, b.values, dy * stride + dx, (long) a.bound() * b.bound());
    }

    /** The products at the five baseline lags ahead, in line {@code dy}. */
    long ahead(Residual a, Residual b, int dy) {
        return boxProduct(a, b, BASELINE_START, dy);
    }

    /** The products at all ten baseline lags in line {@code dy}. */
    long baseline(Residual a, Residual b, int dy) {
        return ahead(a, b, dy) + boxProduct(a, b, -Tile.GAP, dy);
    }

    /** The sum of any values inside a mask. */
    long sum(short[] values, short[] mask) {
        return -dot(values, mask, 0, -Short.MIN_VALUE);
    }

    /** The number of pixels in a mask. */
    int count(short[] mask) {
        return (int) dot(mask, mask, 0, 1);
    }

    private long boxProduct(Residual a, Residual b, int firstDx, int dy) {
        b.makeBox(scratch, size);
        if (b.hasBox()) {
            return dot(a.values, b.box, dy * stride + firstDx, (long) a.bound() * b.bound() * Residual.BOX);
        }
        long sum = 0;
        for (int dx = firstDx; dx < firstDx + Residual.BOX; dx++) {
            sum += product(a, b, dx, dy);
        }
        return sum;
    }

    /** Adds the products up in 32-bit lanes, over as many rounds as {@code largest}, the largest product, allows. */
    private long dot(short[] a, short[] b, int offset, long largest) {
        short[] first = offset < 0 ? b : a;
        short[] second = offset < 0 ? a : b;
        int shift = Math.abs(offset);
        long safe = Integer.MAX_VALUE / (2 * largest);
        int rounds = (int) Math.max(1, Math.min(safe, Math.min(MAX_ROUNDS, length / (2 * MIN_LANES))));
        int count = (length + 2 * rounds - 1) / (2 * rounds);
        for (int round = 0; round < rounds; round++) {
            lanes.add(first, 2 * count * round, second, 2 * count * round + shift, count);
        }
        return lanes.drain(count);
    }
}
