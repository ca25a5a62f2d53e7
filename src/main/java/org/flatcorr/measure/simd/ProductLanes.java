package org.flatcorr.measure.simd;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;

/**
 * The hottest loop: products of 16-bit values, added up in 32-bit lanes. A lane takes the products of two cells that
 * follow each other. An instance is for one thread.
 *
 * <p>Java 17 turns the loop into vector multiply-adds when it compiles it by itself. Inlined into its caller, it stays
 * scalar on AVX-512 processors, and is ten times slower. A call through a handle in an instance field is never inlined.
 * With its factors in two arrays the loop runs short of registers, and takes twice as long. So both are first copied
 * to one, the stage, which also keeps them in the first-level cache.
 */
final class ProductLanes {
    /** The second factor b of some sums Σ a[i]·b[i + shift], one for each shift. It counts as 0 outside its array. */
    record Factor(short[] values, int... shifts) {}

    /** The most sums that are taken together: enough for the lags of a baseline. */
    static final int TERMS = Residual.BOX;

    private final int[][] lanes = new int[TERMS][0];
    private short[] stage = new short[0];
    private long[] running = new long[0];

    private final MethodHandle multiplyAdd =
            handle("multiplyAdd", MethodType.methodType(void.class, short[].class, int.class, int[].class, int.class));
    private final MethodHandle total = handle("total", MethodType.methodType(long.class, int[].class, int.class));

    /** Adds the products of the {@code 2·count} cells of {@code a} from {@code start} on to the first lanes of each sum. */
    void add(short[] a, Factor[] factors, int start, int count) {
        int cells = 2 * count;
        int staged = cells;
        copy(a, start, 0, cells);
        int term = 0;
        for (Factor factor : factors) {
            int least = Integer.MAX_VALUE;
            int most = Integer.MIN_VALUE;
            for (int shift : factor.shifts) {
                least = Math.min(least, shift);
                most = Math.max(most, shift);
            }
            // The stage holds a's cells, and then each factor's from its least shift to its greatest.
            // A factor that is the same array shares a's cells, if the further ones can come right after them.
            // Either way, the partner of a's first cell at no shift lies at origin.
            boolean shared = factor.values == a && least >= 0 && (most == 0 || staged == cells);
            int origin = shared ? 0 : staged - least;
            int first = shared ? cells : least;
            copy(factor.values, start + first, origin + first, cells + most - first);
            staged += cells + most - first;
            for (int shift : factor.shifts) {
                multiplyAdd(term++, origin + shift, count);
            }
        }
    }

    /** The total of one sum's first {@code count} lanes. */
    long total(int term, int count) {
        try {
            return (long) total.invokeExact(lanes[term], count);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * For each k up to {@code count}, the total of one sum's first k lanes. It is valid until the next call. This is
     * quicker than many short totals.
     */
    long[] runningTotals(int term, int count) {
        running = running.length > count ? running : new long[count + 1];
        run(lanes[term], running, count);
        return running;
    }

    private static void run(int[] lanes, long[] running, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += lanes[i];
            running[i + 1] = sum;
        }
    }

    /** Makes the first {@code count} lanes of so many sums ready, and empty. */
    void clear(int terms, int count) {
        for (int term = 0; term < terms; term++) {
            if (lanes[term].length < count) {
                lanes[term] = new int[count];
            }
            Arrays.fill(lanes[term], 0, count, 0);
        }
    }

    private void copy(short[] values, int from, int to, int length) {
        if (stage.length < to + length) {
            stage = Arrays.copyOf(stage, to + length);
        }
        int before = Math.min(length, Math.max(0, -from));
        int inside = Math.max(0, Math.min(length - before, values.length - from - before));
        if (inside < length) {
            Arrays.fill(stage, to, to + length, (short) 0);
        }
        if (inside > 0) {
            System.arraycopy(values, from + before, stage, to + before, inside);
        }
    }

    private void multiplyAdd(int term, int shift, int count) {
        try {
            multiplyAdd.invokeExact(stage, shift, lanes[term], count);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    static void multiplyAdd(short[] stage, int shift, int[] lanes, int count) {
        for (int i = 0; i < count; i++) {
            lanes[i] += stage[2 * i] * stage[shift + 2 * i] + stage[2 * i + 1] * stage[shift + 2 * i + 1];
        }
    }

    static long total(int[] lanes, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += lanes[i];
        }
        return sum;
    }

    private static MethodHandle handle(String name, MethodType type) {
        try {
            return MethodHandles.lookup().findStatic(ProductLanes.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name + " is missing", e);
        }
    }
}
