package org.flatcorr.simulate.readout;

import org.flatcorr.base.Rows;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.LabOptions;

/**
 * How the bias and the white noise differ between pixels, the same in every exposure.
 *
 * @param biasScatter in DN rms
 * @param noiseScatter as a fraction, rms
 */
public record PixelLevels(double biasScatter, double noiseScatter, Deviates random) {
    static PixelLevels of(OptionValues values, double gain, Deviates random) {
        return new PixelLevels(
                values.find(LabOptions.BIAS_SCATTER).orElse(0.0) / gain,
                values.find(LabOptions.READ_NOISE_SCATTER).orElse(0.0) * Detector.PERCENT,
                random);
    }

    /** A pixel's bias above the mean, in DN. */
    double bias(int x, int y) {
        if (biasScatter == 0) {
            return 0;
        }
        // Gaussians come four at a time.
        float[] draws = new float[4];
        random.branch(Deviates.Purpose.BIAS).branch(y).gaussians(x - x % draws.length, draws.length, draws);
        return biasScatter * draws[x % draws.length];
    }

    /** Adds that bias to row {@code y}. It overwrites {@code spare}, whose length is {@link Deviates#padded}. */
    void addBias(int y, float[] row, float[] spare) {
        if (biasScatter > 0) {
            random.branch(Deviates.Purpose.BIAS).branch(y).gaussians(spare);
            Rows.add(row, (float) biasScatter, spare, row.length);
        }
    }

    /** Multiplies the white {@code noise} of row {@code y}, whose length is {@link Deviates#padded}, by each pixel's level. */
    void scaleNoise(int y, float[] noise) {
        if (noiseScatter > 0) {
            float[] levels = new float[noise.length];
            random.branch(Deviates.Purpose.NOISE_LEVEL).branch(y).gaussians(levels);
            Rows.scale(levels, (float) noiseScatter, levels, 1, levels.length);
            Rows.multiply(noise, noise, levels, levels.length);
        }
    }
}
