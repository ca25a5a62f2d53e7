package org.flatcorr.simulate;

import org.flatcorr.base.Progress;
import org.flatcorr.base.Rows;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.settings.SimulationOptions;

/** Plain statistics of simulated ramps, which owe nothing to the analysis. */
final class Pixels {
    private Pixels() {}

    static Simulation simulation(String words) {
        return Simulation.of(SimulationOptions.parse("flats=1 darks=0 " + words));
    }

    /** The flats and darks of 256² pixels that count 1000 e per frame time, 1 DN each, with only shot noise. */
    static Exposures ideal(String words) {
        return simulation("size=256 border=0 gain=1 bias=1000 read-noise=0 alpha=0 beta=0 bfe-scale=0 dark-current=0"
                        + " charge-per-frame=1000 " + words)
                .exposures(Progress.SILENT);
    }

    /** The first flat of {@link #ideal}. */
    static Ramp idealFlat(String words) {
        return ideal(words).flats().get(0);
    }

    /** The first flat, or else the first dark. */
    static Ramp ramp(String words) {
        return first(simulation(words));
    }

    static Ramp first(Simulation simulation) {
        Exposures exposures = simulation.exposures(Progress.SILENT);
        return exposures.flats().isEmpty()
                ? exposures.darks().get(0)
                : exposures.flats().get(0);
    }

    /** One frame, numbered from 1, as [y][x]. */
    static float[][] frame(Ramp ramp, int number) {
        float[][] rows = new float[ramp.geometry().height()][ramp.geometry().width()];
        for (int y = 0; y < rows.length; y++) {
            Blocks.copy(ramp.rows(number, y, 1), rows[y]);
        }
        return rows;
    }

    /** Frame b less frame a. */
    static float[][] difference(Ramp ramp, int a, int b) {
        return subtract(frame(ramp, b), frame(ramp, a));
    }

    /** One frame of {@code with} less the same of {@code without}. */
    static float[][] change(Ramp with, Ramp without, int number) {
        return subtract(frame(with, number), frame(without, number));
    }

    private static float[][] subtract(float[][] from, float[][] taken) {
        for (int y = 0; y < from.length; y++) {
            Rows.add(from[y], -1, taken[y], from[y].length);
        }
        return from;
    }

    static double moment(float[][] image, double centre, int power) {
        double sum = 0;
        for (float[] row : image) {
            for (float value : row) {
                double term = 1;
                for (int i = 0; i < power; i++) {
                    term *= value - centre;
                }
                sum += term;
            }
        }
        return sum / image.length / image[0].length;
    }

    static double mean(float[][] image) {
        return moment(image, 0, 1);
    }

    static double variance(float[][] image) {
        return moment(image, mean(image), 2);
    }

    /** Cov[first(x, y), second(x + dx, y + dy)]. */
    static double covariance(float[][] first, float[][] second, int dx, int dy) {
        double firstMean = mean(first);
        double secondMean = mean(second);
        double sum = 0;
        long count = 0;
        for (int y = Math.max(0, -dy); y < first.length - Math.max(0, dy); y++) {
            for (int x = Math.max(0, -dx); x < first[0].length - Math.max(0, dx); x++) {
                sum += (first[y][x] - firstMean) * (second[y + dy][x + dx] - secondMean);
                count++;
            }
        }
        return sum / (double) count;
    }
}
