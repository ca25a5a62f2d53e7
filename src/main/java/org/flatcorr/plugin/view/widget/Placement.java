package org.flatcorr.plugin.view.widget;

import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds room on the screen for a new window.
 *
 * @param free the part of the screen that may be used
 * @param results where the result windows are, which are covered last of all
 * @param others where the other windows are
 */
public record Placement(Rectangle free, List<Rectangle> results, List<Rectangle> others) {
    /** Two of these fit side by side on a screen of 1366×768. */
    private static final Dimension RESULT = new Dimension(680, 760);

    /** Down to this width, result windows are narrowed so that two fit. */
    private static final int NARROWEST = 600;

    private static final int TITLE_BAR = 28;
    private static final int MOST_STEPS = 5;

    /** What it costs to cover a pixel of a result window, and of any title bar, against one of another window. */
    private static final int DEAR = 20;

    /**
     * The place of a result window: the first of the screen's tiles that holds the fewest. Each further window in a tile
     * starts lower, and leaves the earlier ones' titles in view.
     */
    public Rectangle forResult() {
        int width = Math.min(RESULT.width, free.width >= 2 * NARROWEST ? free.width / 2 : free.width);
        int height = Math.min(RESULT.height, free.height);
        List<Rectangle> tiles = new ArrayList<>();
        for (int y = 0; y + height <= free.height; y += height) {
            for (int x = 0; x + width <= free.width; x += width) {
                tiles.add(new Rectangle(free.x + x, free.y + y, width, height));
            }
        }
        Rectangle tile = Collections.min(
                tiles, Comparator.comparingLong(this::resultsIn).thenComparingLong(place -> covered(place, results)));
        int down = (int) (resultsIn(tile) % MOST_STEPS) * TITLE_BAR;
        return new Rectangle(tile.x, tile.y + down, width, height - down);
    }

    /** The place of any other window: where it covers the least, against an edge of the screen or of a window. */
    public Rectangle forWindow(Dimension wanted) {
        int width = Math.min(wanted.width, free.width);
        int height = Math.min(wanted.height, free.height);
        List<Rectangle> all = Stream.concat(results.stream(), others.stream()).toList();
        List<Rectangle> titles = all.stream()
                .map(window -> new Rectangle(window.x, window.y, window.width, TITLE_BAR))
                .toList();
        List<Integer> lefts =
                starts(all.stream().flatMap(w -> Stream.of(w.x, w.x + w.width)), free.x, free.width - width);
        List<Integer> tops = starts(
                all.stream().flatMap(w -> Stream.of(w.y + TITLE_BAR, w.y + w.height)), free.y, free.height - height);
        return tops.stream()
                .flatMap(y -> lefts.stream().map(x -> new Rectangle(x, y, width, height)))
                .min(Comparator.comparingLong(
                        place -> covered(place, others) + DEAR * (covered(place, results) + covered(place, titles))))
                .orElseThrow();
    }

    private static List<Integer> starts(Stream<Integer> edges, int first, int play) {
        return Stream.concat(Stream.of(first, first + play), edges)
                .filter(edge -> edge >= first && edge <= first + play)
                .distinct()
                .sorted()
                .toList();
    }

    private long resultsIn(Rectangle tile) {
        return results.stream()
                .filter(window -> tile.contains(window.getCenterX(), window.getCenterY()))
                .count();
    }

    private static long covered(Rectangle place, List<Rectangle> windows) {
        return windows.stream()
                .map(place::intersection)
                .filter(both -> !both.isEmpty())
                .mapToLong(both -> (long) both.width * both.height)
                .sum();
    }
}
