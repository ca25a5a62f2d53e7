package org.flatcorr.io.read.detect;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * Finds the reference pixels at the edges of a lit ramp. They are blind, while pixels in the shade of a baffle are only
 * dim, and subtracting their signal would bend every ramp. So a doubtful line is never taken: a reference pixel that is
 * missed is merely masked as dead.
 */
final class BlindBorder {
    /** A line that responds less than this fraction of the typical one is dim, and may be blind. */
    static final double DIM = 0.15;

    private static final int MAX_BORDER = 32;

    /** WFC3's border is the widest that a known array has. */
    private static final int WIDEST_USUAL = 5;

    /** The pixels of a line that give its level: in the search for the border's end, and in the tests of light. */
    private static final int FEW = 15;

    private static final int MANY = 512;

    /** The share of the typical signal above which a border of the usual width is tested for shot noise. */
    private static final double DRIFT = 0.01;

    /** The tests of light ask for this many standard errors. */
    private static final double SIGNIFICANT = 4;

    /** For n values, the error of a median is this times σ/√n, and that of a ratio of two robust σ the next over √n. */
    private static final double MEDIAN_ERROR = 1.25;

    private static final double RATIO_ERROR = 1.65;

    private static final int UNKNOWN = -1;

    private enum Edge {
        LEFT,
        RIGHT,
        TOP,
        BOTTOM
    }

    private final Illumination light;
    private final Region array;

    /** For the stored pixels without any reference output. */
    BlindBorder(Illumination light, Region array) {
        this.light = light;
        this.array = array;
    }

    /** The pixels that are not reference pixels, counted from the array's first column, if that can be told. */
    Optional<Region> active() {
        if (!light.isLit()) {
            return Optional.empty();
        }
        Map<Edge, Integer> dim = new EnumMap<>(Edge.class);
        EnumSet.allOf(Edge.class).forEach(edge -> dim.put(edge, dimLines(edge)));
        int widest = Collections.max(dim.values());
        // A shadow seldom has one width on all four sides, and then its inner lines are brighter than the true border.
        boolean wide = widest > WIDEST_USUAL
                && Collections.min(dim.values()) == widest
                && !brightensInwards(Edge.LEFT, widest)
                && !brightensInwards(Edge.RIGHT, widest);
        int usual = Math.min(array.width(), array.height()) > 4 * StatedReadout.USUAL_BORDER
                ? StatedReadout.USUAL_BORDER
                : 0;
        Map<Edge, Integer> border = new EnumMap<>(dim);
        border.replaceAll((edge, lines) -> lines == UNKNOWN ? widest : lines);
        border.replaceAll((edge, lines) -> lines == UNKNOWN || (lines > WIDEST_USUAL && !wide) ? usual : lines);
        // A shadow that shows its light at one edge is not mistaken at another, where the test happens to miss it.
        OptionalDouble shade = border.keySet().stream()
                .filter(edge -> border.get(edge) > 2)
                .filter(edge -> collectsCharge(edge, dim.get(edge).equals(border.get(edge)) && !wide ? DRIFT : 0))
                .mapToDouble(this::outermostLevel)
                .min();
        shade.ifPresent(level -> border.replaceAll((edge, lines) -> outermostLevel(edge) > level / 2 ? 0 : lines));
        if (widest == UNKNOWN && shade.isEmpty()) {
            return Optional.empty();
        }
        int left = border.get(Edge.LEFT);
        int top = border.get(Edge.TOP);
        return Optional.of(new Region(
                left,
                top,
                array.width() - left - border.get(Edge.RIGHT),
                array.height() - top - border.get(Edge.BOTTOM)));
    }

    /** The number of dim lines at an edge. They must end in a sharp step. */
    private int dimLines(Edge edge) {
        int most = Math.min(MAX_BORDER, ((isSide(edge) ? array.width() : array.height()) - 1) / 2);
        float[][] side = isSide(edge) ? band(edge, 0, most + 1, FEW, light::change) : new float[0][];
        double brightestOutside = 0;
        for (int line = 0; line <= most; line++) {
            float[] changes = isSide(edge) ? side[line] : band(edge, line, 1, MANY, light::change)[0];
            double level = Illumination.quantile(changes, 0.5) / light.signal();
            if (level > DIM) {
                return level > 3 * brightestOutside ? line : UNKNOWN;
            }
            brightestOutside = Math.max(brightestOutside, level);
        }
        return UNKNOWN;
    }

    /** Whether the innermost dim line that IPC does not reach gains more than an outermost one of its parity. */
    private boolean brightensInwards(Edge edge, int lines) {
        float[][] band = band(edge, 0, lines - 1, MANY, light::change);
        Spread excess = difference(band[lines - 2], band[lines % 2]);
        return excess.median() * Math.signum(light.signal())
                > SIGNIFICANT * MEDIAN_ERROR * excess.sigma() / Math.sqrt(band[0].length);
    }

    /**
     * Whether the outermost lines see light. A drifting bias gives them a signal too, but only light has shot noise,
     * which makes their pixels differ more over the whole ramp than over one step.
     *
     * @param drift the share of the typical signal that is put down to the bias without a test
     */
    private boolean collectsCharge(Edge edge, double drift) {
        double level = outermostLevel(edge);
        if (!(level > drift)) {
            return false;
        }
        float[][] whole = band(edge, 0, 3, MANY, light::change);
        float[][] step = band(edge, 0, 3, MANY, light::step);
        Spread noise = difference(step[2], step[0]);
        return level * Math.abs(light.signal()) > noise.sigma()
                && difference(whole[2], whole[0]).sigma()
                        > noise.sigma() * (1 + SIGNIFICANT * RATIO_ERROR / Math.sqrt(whole[0].length));
    }

    /** The signal of an edge's outermost line, as a fraction of the typical one. */
    private double outermostLevel(Edge edge) {
        return Illumination.quantile(band(edge, 0, 1, isSide(edge) ? FEW : MANY, light::change)[0], 0.5)
                / light.signal();
    }

    private static Spread difference(float[] one, float[] other) {
        return Spread.ofFinite(IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] - other[i])
                .toArray());
    }

    /**
     * Values of some lines of an edge, by line from the outside in, at up to {@code most} places along them.
     *
     * @param values gives those of one row, at some columns in rising order
     */
    private float[][] band(Edge edge, int first, int lines, int most, BiFunction<Integer, int[], float[]> values) {
        int[] places = Illumination.spread(isSide(edge) ? array.height() : array.width(), most);
        float[][] band = new float[lines][places.length];
        if (!isSide(edge)) {
            int[] columns = IntStream.of(places).map(x -> array.x() + x).toArray();
            Arrays.setAll(
                    band, i -> values.apply(edge == Edge.TOP ? first + i : array.height() - 1 - first - i, columns));
            return band;
        }
        int left = edge == Edge.LEFT ? array.x() + first : array.xEnd() - first - lines;
        int[] columns = IntStream.range(left, left + lines).toArray();
        for (int place = 0; place < places.length; place++) {
            float[] row = values.apply(places[place], columns);
            for (int i = 0; i < lines; i++) {
                band[i][place] = row[edge == Edge.LEFT ? i : lines - 1 - i];
            }
        }
        return band;
    }

    private static boolean isSide(Edge edge) {
        return edge == Edge.LEFT || edge == Edge.RIGHT;
    }
}
