package org.flatcorr.plugin.view.widget;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlacementTest {
    /** A screen of 1366×768, below ImageJ's main window and above a task bar. */
    private static final Rectangle LAPTOP = new Rectangle(0, 110, 1366, 618);

    private static List<Rectangle> results(Rectangle free, int count) {
        List<Rectangle> results = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            results.add(new Placement(free, results, List.of()).forResult());
        }
        return results;
    }

    @Test
    void aSecondResultLiesBesideTheFirst() {
        List<Rectangle> two = results(LAPTOP, 2);
        assertFalse(two.get(0).intersects(two.get(1)));
        assertEquals(two.get(0).getSize(), two.get(1).getSize());
    }

    @Test
    void furtherResultsLeaveTheEarlierTitlesInView() {
        List<Rectangle> six = results(LAPTOP, 6);
        for (int i = 0; i < six.size(); i++) {
            Rectangle title = new Rectangle(six.get(i).x, six.get(i).y, six.get(i).width, 20);
            assertTrue(six.subList(i + 1, six.size()).stream().noneMatch(title::intersects), "window " + i);
        }
    }

    @Test
    void everyWindowIsOnTheScreen() {
        for (Rectangle free : List.of(LAPTOP, new Rectangle(0, 0, 640, 400), new Rectangle(-2560, 90, 2560, 1350))) {
            List<Rectangle> results = results(free, 14);
            assertTrue(results.stream().allMatch(free::contains), free.toString());
            assertTrue(free.contains(new Placement(free, results, List.of()).forWindow(new Dimension(1040, 900))));
        }
    }

    @Test
    void otherWindowsCoverEachOtherBeforeTheyCoverAResult() {
        List<Rectangle> results = results(LAPTOP, 1);
        List<Rectangle> others = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            Rectangle place = new Placement(LAPTOP, results, others).forWindow(new Dimension(400, 520));
            assertFalse(place.intersects(results.get(0)) || others.contains(place), place.toString());
            others.add(place);
        }
    }
}
