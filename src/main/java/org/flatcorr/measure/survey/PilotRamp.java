package org.flatcorr.measure.survey;

import java.util.List;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.BandReader;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.measure.tile.ReferencePixels;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Ramp;

/** The mean ramp of one bright patch of one flat, less the reference level: far more precise than a {@link LightCurve}. */
public final class PilotRamp {
    private static final int WIDTH = 256;
    private static final int HEIGHT = 64;

    private PilotRamp() {}

    /** The rate of each step of a range, in counts per frame time. */
    public static double[] rates(
            RampSample sample, FrameRange range, Digitizer digitizer, ReferencePixels references, Workers workers) {
        Ramp flat = sample.ramp();
        Tile tile = new Tile(sample.brightPatch(range, WIDTH, HEIGHT), 0, flat.geometry());
        int[] frames = range.frames();
        Cube cube = new Cube(new short[range.last() + 1][tile.size()], new double[range.last() + 1]);
        new BandReader(digitizer, references, workers).read(flat, frames, List.of(tile), List.of(cube));
        double[] rates = new double[frames.length - 1];
        workers.forEach(rates.length, (step, worker) -> {
            int from = frames[step];
            double change = ReferencePixels.level(cube.planes()[from + 1], cube.planes()[from], 0, tile.length());
            rates[step] = (change - cube.references()[from + 1] + cube.references()[from])
                    / flat.pattern().duration(from, from + 1);
        });
        return rates;
    }
}
