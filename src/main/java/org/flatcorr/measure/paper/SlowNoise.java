package org.flatcorr.measure.paper;

import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.Frames;
import org.flatcorr.stats.Spread;

/**
 * The paper's gain (Hirata &amp; Choi 2020, eq. 59) takes read noise to be the same over any interval. Noise that lasts
 * from read to read, as of 1/f or telegraph pixels, grows with the interval, and passes for shot noise.
 */
public final class SlowNoise {
    /** From this share of the shot noise we warn. */
    private static final double HARMFUL = 0.003;

    private static final double SIGMAS = 5;

    private SlowNoise() {}

    /** A warning if the darks show enough of it to matter. */
    public static Optional<String> warning(List<PaperStatistics> tiles, Frames frames) {
        double[] shares = tiles.stream()
                .filter(tile -> tile.rejection().isEmpty())
                .mapToDouble(tile -> tile.darkGrowth()
                        / (tile.variance(frames.a(), frames.d()) - tile.variance(frames.a(), frames.b())))
                .toArray();
        Spread spread = Spread.ofFinite(shares);
        double share = spread.median();
        return share > Math.max(HARMFUL, SIGMAS * spread.sigma() / Math.sqrt(shares.length))
                ? Optional.of(Text.format(
                        "The darks have slow noise in single pixels, which grows with time. The paper's methods take it"
                                + " for shot noise, so the gain is about %.1f%% low, and the kernel's centre is biased."
                                + " --fit ramp subtracts it.",
                        100 * share))
                : Optional.empty();
    }
}
