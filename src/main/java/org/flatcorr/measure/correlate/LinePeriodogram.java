package org.flatcorr.measure.correlate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.flatcorr.stats.Spread;

/** The mean power spectrum of many series, by Welch's method with a Hann window, and the narrow lines in it. */
final class LinePeriodogram {
    /**
     * A sine in the series.
     *
     * @param period in samples
     * @param variance half its squared amplitude
     */
    record SpectralLine(double period, double variance) {}

    /** The window spreads a line over this many bins to either side. */
    private static final int HALF_WIDTH = 2;

    /** The most bins on either side of a line that give the noise under it. */
    private static final int MOST_NEIGHBOURS = 48;

    /**
     * In the mean of m spectra a line exceeds the noise by 8/√m + 40/m times that. The first term is for the Gaussian
     * scatter of many spectra, and the second for the long tail of a few, whose noise level is itself uncertain.
     */
    private static final double SIGMAS = 8;

    private static final double TAIL = 40;

    /** A smooth spectrum has no bump of this relative height, however well it is measured. */
    private static final double LEAST_EXCESS = 0.25;

    private final double[] window;

    /** The sum over the series of the variance in each bin of frequency. */
    private final double[] power;

    private int count;

    /** For series of {@code length} samples, a power of two. */
    LinePeriodogram(int length) {
        window = new double[length];
        Arrays.setAll(window, i -> Math.pow(Math.sin(Math.PI * i / length), 2));
        power = new double[length / 2];
    }

    /** Adds the series that starts at {@code from}. */
    void add(double[] values, int from) {
        int length = window.length;
        double mean = Arrays.stream(values, from, from + length).average().orElseThrow();
        double[][] parts = new double[2][length];
        Arrays.setAll(parts[0], i -> (values[from + i] - mean) * window[i]);
        FastFourierTransformer.transformInPlace(parts, DftNormalization.STANDARD, TransformType.FORWARD);
        // The window's mean square is 3/8, and each bin stands for its negative frequency too.
        double scale = 2 / (0.375 * length * length);
        for (int bin = 0; bin < power.length; bin++) {
            power[bin] += scale * (parts[0][bin] * parts[0][bin] + parts[1][bin] * parts[1][bin]);
        }
        count++;
    }

    /**
     * The lines, if {@code independent} of the series have independent noise. Both ends of the spectrum are left out:
     * 1/f noise rises at one, and the noise of alternating columns at the other.
     */
    List<SpectralLine> lines(int independent) {
        double threshold = 1 + Math.max(LEAST_EXCESS, SIGMAS / Math.sqrt(independent) + TAIL / independent);
        List<SpectralLine> lines = new ArrayList<>();
        for (int bin = HALF_WIDTH + 2; bin < power.length - HALF_WIDTH - 1; bin++) {
            if (power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]) {
                double noise = noiseAt(bin);
                if (power[bin] > threshold * noise) {
                    lines.add(line(bin, noise));
                }
            }
        }
        return lines;
    }

    /** The higher of the medians to either side, so that a slope makes no line. */
    private double noiseAt(int bin) {
        int reach = Math.min(MOST_NEIGHBOURS, Math.max(HALF_WIDTH + 2, bin));
        double[] below = Arrays.copyOfRange(power, Math.max(1, bin - HALF_WIDTH - reach), bin - HALF_WIDTH);
        double[] above =
                Arrays.copyOfRange(power, bin + HALF_WIDTH + 1, Math.min(power.length, bin + HALF_WIDTH + 1 + reach));
        return Math.max(Spread.of(below).median(), Spread.of(above).median());
    }

    private SpectralLine line(int peak, double noise) {
        double excess = 0;
        double moment = 0;
        for (int bin = peak - HALF_WIDTH; bin <= peak + HALF_WIDTH; bin++) {
            excess += Math.max(0, power[bin] - noise);
            moment += Math.max(0, power[bin] - noise) * bin;
        }
        return new SpectralLine(window.length * excess / moment, excess / count);
    }
}
