package org.flatcorr.fit.pooled;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Super-pixels sorted into groups, within each of which a parameter may be taken as constant. See "Maps" in
 * docs/ramp-fit.md.
 *
 * @param name the groups, in words that follow "shared over"
 * @param groupOf a number for the group of each super-pixel
 */
public record Partition(String name, int[] groupOf) {
    /** Every super-pixel by itself. */
    static Partition finest(int superPixels) {
        return new Partition("each super-pixel", IntStream.range(0, superPixels).toArray());
    }

    public long groups() {
        return Arrays.stream(groupOf).distinct().count();
    }

    /** Some super-pixels, by group. */
    List<int[]> split(int[] superPixels) {
        Map<Integer, IntStream.Builder> groups = new TreeMap<>();
        for (int superPixel : superPixels) {
            groups.computeIfAbsent(groupOf[superPixel], group -> IntStream.builder())
                    .add(superPixel);
        }
        return groups.values().stream().map(group -> group.build().toArray()).toList();
    }
}
