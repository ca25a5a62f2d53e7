package org.flatcorr.measure.simd;

import java.util.Arrays;

/**
 * The sums of an image over square blocks of its plane, row by row. Blocks at the far edges may be smaller. An instance
 * is for one thread.
 */
public final class BlockSums {
    /** The side of a block. */
    public static final int SIDE = 8;

    /** Up to this magnitude, the values of one column of a block add up in 16 bits. */
    public static final int NARROW = Short.MAX_VALUE / SIDE;

    private final int stride;
    private final int lines;
    private final int columns;
    private final int rows;
    private final int[] starts = new int[4];

    /** For each cell along a row of blocks, the sum of its column. */
    private final char[] ofColumns;

    public BlockSums(PlaneLayout layout) {
        stride = layout.stride();
        lines = layout.lines();
        columns = (stride + SIDE - 1) / SIDE;
        rows = (lines + SIDE - 1) / SIDE;
        ofColumns = new char[columns * SIDE];
    }

    public int columns() {
        return columns;
    }

    public int rows() {
        return rows;
    }

    /** Sets {@code sums} to those of an image, by block. */
    public void of(Residual image, int[] sums) {
        if (image.bound() <= NARROW) {
            narrow(image.values, sums);
            return;
        }
        Arrays.fill(sums, 0);
        for (int line = 0; line < lines; line++) {
            for (int cell = 0; cell < stride; cell++) {
                sums[line / SIDE * columns + cell / SIDE] += image.values[line * stride + cell];
            }
        }
    }

    /** Sets {@code counts} to the number of a mask's pixels in each block. */
    public void count(short[] mask, int[] counts) {
        narrow(mask, counts);
        for (int block = 0; block < counts.length; block++) {
            counts[block] = -counts[block];
        }
    }

    private void narrow(short[] values, int[] sums) {
        for (int row = 0; row < rows; row++) {
            Arrays.fill(ofColumns, (char) 0);
            for (int first = row * SIDE; first < (row + 1) * SIDE; first += starts.length) {
                for (int k = 0; k < starts.length; k++) {
                    // The line after the last holds zeros.
                    starts[k] = Math.min(first + k, lines) * stride;
                }
                ShiftedSums.addFour(values, starts, ofColumns, stride);
            }
            addAlong(sums, row * columns);
        }
    }

    private void addAlong(int[] sums, int first) {
        char[] cells = ofColumns;
        for (int column = 0; column < columns; column++) {
            int sum = 0;
            for (int i = 0; i < SIDE; i++) {
                sum += (short) cells[column * SIDE + i];
            }
            sums[first + column] = sum;
        }
    }
}
