package org.flatcorr.measure;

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
    private final int[] lanes;
    private final MethodHandle loop;

    ProductLanes(int most) {
        lanes = new int[most];
        try {
            loop = MethodHandles.lookup()
                    .findStatic(
                            ProductLanes.class,
                            "multiplyAdd",
                            MethodType.methodType(
                                    void.class,
                                    short[].class,
                                    int.class,
                                    short[].class,
                                    int.class,
                                    int[].class,
                                    int.class));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("multiplyAdd is missing", e);
        }
    }

    /** Adds a[i]·b[i], for the {@code 2·count} elements from the two starts, to {@code count} lanes. */
    void add(short[] a, int startA, short[] b, int startB, int count) {
        try {
            loop.invokeExact(a, startA, b, startB, lanes, count);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    /** The sum of the first {@code count} lanes, which it empties. */
    long drain(int count) {
        long even = 0;
        long odd = count % 2 == 0 ? 0 : lanes[count - 1];
        for (int i = 0; i < count - 1; i += 2) {
            even += lanes[i];
            odd += lanes[i + 1];
        }
        Arrays.fill(lanes, 0, count, 0);
        return even + odd;
    }

    static void multiplyAdd(short[] a, int startA, short[] b, int startB, int[] lanes, int count) {
        for (int i = 0; i < count; i++) {
            lanes[i] += a[startA + 2 * i] * b[startB + 2 * i] + a[startA + 2 * i + 1] * b[startB + 2 * i + 1];
        }
    }
}
