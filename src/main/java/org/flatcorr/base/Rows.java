package org.flatcorr.base;

/**
 * Arithmetic on rows of pixels. Each loop is short and has one index for all its arrays, because only such loops does
 * Java 17 turn into vector instructions. Rows are shifted by copying.
 */
public final class Rows {
    /** The rows in one task. */
    private static final int STRIP = 32;

    /** Work on the rows from {@code from} up to, but without, {@code to}. */
    @FunctionalInterface
    public interface StripWork {
        void run(int from, int to, int worker);
    }

    private Rows() {}

    public static void inStrips(Workers workers, int rows, StripWork task) {
        workers.forEach(
                (rows + STRIP - 1) / STRIP,
                (index, worker) -> task.run(index * STRIP, Math.min(rows, (index + 1) * STRIP), worker));
    }

    /** out = a·x + b·y. */
    public static void combine(float[] out, float a, float[] x, float b, float[] y, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a * x[i] + b * y[i];
        }
    }

    /** out += a·x. */
    public static void add(float[] out, float a, float[] x, int count) {
        for (int i = 0; i < count; i++) {
            out[i] += a * x[i];
        }
    }

    /** out += a·x + b·y. */
    public static void add(float[] out, float a, float[] x, float b, float[] y, int count) {
        for (int i = 0; i < count; i++) {
            out[i] += a * x[i] + b * y[i];
        }
    }

    /** out = a·x + b. */
    public static void scale(float[] out, float a, float[] x, float b, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = a * x[i] + b;
        }
    }

    /** out = (out + a)·x: one step of Horner's rule. */
    public static void horner(float[] out, float a, float[] x, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = (out[i] + a) * x[i];
        }
    }

    /** out = x·y. */
    public static void multiply(float[] out, float[] x, float[] y, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = x[i] * y[i];
        }
    }

    /** out = min(x, y). */
    public static void min(float[] out, float[] x, float[] y, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = Math.min(x[i], y[i]);
        }
    }
}
