package org.flatcorr.analysis.noise;

import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/** Tells from a dark which way its values move with charge: the way in which its hot pixels and cosmic rays go. */
final class DarkPolarity {
    /** About this many pixels are looked at. */
    private static final int PIXELS = 1 << 18;

    private static final double OUTLIER = 8;
    private static final double SIGMAS = 4;

    private DarkPolarity() {}

    /** Empty if the dark does not show it. */
    static Optional<Polarity> of(Ramp dark, FrameRange frames) {
        Geometry geometry = dark.geometry();
        Region active = geometry.active();
        int rows = Math.min(active.height(), Math.max(1, PIXELS / geometry.width()));
        float[] early = new float[geometry.width()];
        float[] late = new float[geometry.width()];
        double up = 0;
        double down = 0;
        for (int row = 0; row < rows; row++) {
            int y = active.y() + (int) ((2L * row + 1) * active.height() / (2L * rows));
            Blocks.copy(dark.rows(frames.first(), y, 1), early);
            Blocks.copy(dark.rows(frames.last(), y, 1), late);
            double[] changes = IntStream.range(active.x(), active.xEnd())
                    .mapToDouble(x -> late[x] - early[x])
                    .toArray();
            Spread spread = Spread.ofFinite(changes);
            // Dead pixels lag by the whole dark signal, and must not pass for hot ones.
            double limit = spread.sigma() > 0 ? OUTLIER * spread.sigma() + 2 * Math.abs(spread.median()) : 0;
            for (double change : changes) {
                up += limit > 0 && change - spread.median() > limit ? 1 : 0;
                down += limit > 0 && spread.median() - change > limit ? 1 : 0;
            }
        }
        return Math.abs(up - down) > SIGMAS * Math.sqrt(up + down)
                ? Optional.of(up > down ? Polarity.ASCENDING : Polarity.DESCENDING)
                : Optional.empty();
    }
}
