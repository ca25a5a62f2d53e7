package org.flatcorr.stats;

/** Finds the values of given ranks in an array, in a time that grows only as its length. */
final class Ranks {
    /** A range of up to this length is sorted. */
    private static final int SHORT = 6;

    private Ranks() {}

    /** Moves the NaNs to the end, where sorting puts them, and gives the number of other values. */
    static int numbersFirst(double[] values) {
        int count = 0;
        for (int i = 0; i < values.length; i++) {
            double value = values[i];
            if (!Double.isNaN(value)) {
                values[i] = values[count];
                values[count++] = value;
            }
        }
        return count;
    }

    /**
     * Reorders a range without NaNs so that the place {@code rank} holds what it would after sorting, with nothing
     * larger before it and nothing smaller after. A place outside the range changes nothing.
     */
    static void settle(double[] values, int start, int stop, int rank) {
        int from = start;
        int to = stop;
        // The pivots' places follow no pattern, so that no order of the values is slow.
        int wander = to;
        while (rank >= from && rank < to) {
            if (to - from <= SHORT) {
                sort(values, from, to);
                return;
            }
            wander = wander * 1_664_525 + 1_013_904_223;
            int third = (to - from) / 3;
            int first = from + (wander >>> Byte.SIZE) % third;
            double pivot = middle(values[first], values[first + third], values[first + 2 * third]);
            int smaller = partition(values, from, to, pivot);
            if (rank < smaller) {
                to = smaller;
            } else if (smaller > from) {
                from = smaller;
            } else {
                // The pivot is the least. Its equals are split off, or ties would never end.
                from = pivot == Double.POSITIVE_INFINITY ? to : partition(values, from, to, Math.nextUp(pivot));
            }
        }
    }

    /** Moves the values below a limit to the front, and gives their end. It has no branch to be mispredicted. */
    private static int partition(double[] values, int from, int to, double limit) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = values[i];
            values[i] = values[end];
            values[end] = value;
            end += value < limit ? 1 : 0;
        }
        return end;
    }

    private static double middle(double a, double b, double c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    }

    private static void sort(double[] values, int from, int to) {
        for (int i = from + 1; i < to; i++) {
            double value = values[i];
            int place = i;
            for (; place > from && values[place - 1] > value; place--) {
                values[place] = values[place - 1];
            }
            values[place] = value;
        }
    }
}
