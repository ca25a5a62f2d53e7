package org.flatcorr.ramp;

/** A rectangle of pixels. Column x and row y count from 0 at the first pixel in the file. */
public record Region(int x, int y, int width, int height) {
    /** The column just past the region. */
    public int xEnd() {
        return x + width;
    }

    /** The row just past the region. */
    public int yEnd() {
        return y + height;
    }

    public long area() {
        return (long) width * height;
    }

    public boolean contains(int column, int row) {
        return column >= x && column < xEnd() && row >= y && row < yEnd();
    }

    /** The pixels in both regions; it has no area if they do not meet. */
    public Region intersect(Region other) {
        int left = Math.max(x, other.x);
        int top = Math.max(y, other.y);
        return new Region(
                left,
                top,
                Math.max(0, Math.min(xEnd(), other.xEnd()) - left),
                Math.max(0, Math.min(yEnd(), other.yEnd()) - top));
    }
}
