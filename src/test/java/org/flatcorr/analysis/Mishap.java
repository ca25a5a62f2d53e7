package org.flatcorr.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;

/** Spoils simulated exposures as a lab might. A cube is indexed by frame from 0, and then by y·width + x. */
public final class Mishap {
    /** Gives the spoilt form of the cube of one exposure, counted from 0. It may change the cube, and its length. */
    public interface Change {
        float[][] apply(int exposure, float[][] cube);
    }

    private Mishap() {}

    public static Exposures toFlats(Exposures clean, Change change) {
        return new Exposures(changed(clean.flats(), 0, change), clean.darks(), clean.mask());
    }

    public static Exposures toDarks(Exposures clean, Change change) {
        return new Exposures(clean.flats(), changed(clean.darks(), 0, change), clean.mask());
    }

    /** The darks are counted on from the flats. */
    public static Exposures toAll(Exposures clean, Change change) {
        return new Exposures(
                changed(clean.flats(), 0, change),
                changed(clean.darks(), clean.flats().size(), change),
                clean.mask());
    }

    public static float[][] cube(Ramp ramp) {
        float[][] cube = new float[ramp.frames()]
                [ramp.geometry().width() * ramp.geometry().height()];
        for (int frame = 1; frame <= ramp.frames(); frame++) {
            Blocks.copy(ramp.frame(frame), cube[frame - 1]);
        }
        return cube;
    }

    private static List<Ramp> changed(List<Ramp> ramps, int first, Change change) {
        return IntStream.range(0, ramps.size())
                .mapToObj(e -> holding(ramps.get(e), change.apply(first + e, cube(ramps.get(e)))))
                .toList();
    }

    /** A cube of another length counts as evenly read, as a file without times would. */
    private static Ramp holding(Ramp ramp, float[][] cube) {
        int width = ramp.geometry().width();
        return ramp.withFrames(
                cube.length == ramp.frames() ? ramp.pattern() : ReadPattern.even(cube.length),
                (plane, y, rows, out) -> System.arraycopy(cube[plane], y * width, out, 0, rows * width));
    }
}
