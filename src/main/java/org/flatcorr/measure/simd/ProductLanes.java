package org.flatcorr.measure.simd;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;

/**
 * The hottest loop: products of 16-bit values, added up in 32-bit lanes. An instance is for one thread.
 *
 * <p>Java 17 turns the loop into vector multiply-adds when it compiles it by itself. Inlined into its caller, it stays
 * scalar on AVX-512 processors, and is ten times slower. A call through a handle in an instance field is never inlined.
 */
final class ProductLanes {
    private static final MethodType ARRAYS = MethodType.methodType(
            void.class, short[].class, int.class, short[].class, int.class, int[].class, int.class);

    /** One sum of products, Σ a[i]·b[i + shift]. */
    record Term(short[] a, short[] b, int shift) {
        /** The same sum with a shift of either sign. */
        static Term of(short[] a, short[] b, int offset) {
            return offset < 0 ? new Term(b, a, -offset) : new Term(a, b, offset);
        }
    }

    /** The most terms that are summed together: enough for a line's five lags and the two sides of its baseline. */
    static final int TERMS = 8;

    private final int[][] lanes;
    private final MethodHandle multiplyAdd = handle("multiplyAdd", ARRAYS);
    private final MethodHandle drain = handle("drain", MethodType.methodType(long.class, int[].class, int.class));
    private final MethodHandle drainColumns =
            handle("drainColumns", MethodType.methodType(long[].class, int[].class, int.class, int[].class));

    ProductLanes(int most) {
        lanes = new int[TERMS][most];
    }

    /**
     * The terms' sums over {@code rounds} stretches of {@code 2·count} elements. All terms take a stretch while it is
     * in the first-level cache, which doubles the speed.
     */
    long[] sums(Term[] terms, int rounds, int count) {
        try {
            for (int start = 0; start < 2 * count * rounds; start += 2 * count) {
                for (int k = 0; k < terms.length; k++) {
                    Term term = terms[k];
                    multiplyAdd.invokeExact(term.a, start, term.b, start + term.shift, lanes[k], count);
                }
            }
            long[] sums = new long[terms.length];
            for (int k = 0; k < sums.length; k++) {
                sums[k] = (long) drain.invokeExact(lanes[k], count);
            }
            return sums;
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /**
     * Σ a[i]·b[i + shift] over whole lines from {@code start} to {@code end}, apart for each column of lanes.
     *
     * @param edges the first lane of each column within a line, and then the number of lanes in a line
     */
    long[] sumsByColumn(short[] a, short[] b, int shift, int start, int end, int linesPerRound, int[] edges) {
        int count = linesPerRound * edges[edges.length - 1];
        try {
            for (int from = start; from < end; from += 2 * count) {
                multiplyAdd.invokeExact(a, from, b, from + shift, lanes[0], Math.min(count, (end - from) / 2));
            }
            return (long[]) drainColumns.invokeExact(lanes[0], count, edges);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    static void multiplyAdd(short[] a, int startA, short[] b, int startB, int[] lanes, int count) {
        for (int i = 0; i < count; i++) {
            lanes[i] += a[startA + 2 * i] * b[startB + 2 * i] + a[startA + 2 * i + 1] * b[startB + 2 * i + 1];
        }
    }

    /** The sum of the first {@code count} lanes, which it empties. */
    static long drain(int[] lanes, int count) {
        long even = 0;
        long odd = count % 2 == 0 ? 0 : lanes[count - 1];
        for (int i = 0; i < count - 1; i += 2) {
            even += lanes[i];
            odd += lanes[i + 1];
        }
        Arrays.fill(lanes, 0, count, 0);
        return even + odd;
    }

    /** The same for each column of lanes. */
    static long[] drainColumns(int[] lanes, int count, int[] edges) {
        long[] sums = new long[edges.length - 1];
        for (int line = 0; line < count; line += edges[sums.length]) {
            for (int column = 0; column < sums.length; column++) {
                long sum = 0;
                for (int i = line + edges[column], end = line + edges[column + 1]; i < end; i++) {
                    sum += lanes[i];
                }
                sums[column] += sum;
            }
        }
        Arrays.fill(lanes, 0, count, 0);
        return sums;
    }

    private static MethodHandle handle(String name, MethodType type) {
        try {
            return MethodHandles.lookup().findStatic(ProductLanes.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name + " is missing", e);
        }
    }
}
