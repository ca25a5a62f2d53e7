package org.flatcorr.io.read.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.PlaneAxes;
import org.flatcorr.ramp.Region;

/**
 * One array of a TIFF file: a plane, a stack or a hyperstack.
 *
 * @param planes in the order in which the first of the axes changes fastest
 * @param axes the lengths of the axes after x and y, without those of length 1; their product counts the planes
 */
record TiffSeries(List<Frame> planes, List<Integer> axes) {
    TiffSeries {
        axes = axes.stream().filter(length -> length > 1).toList();
    }

    static TiffSeries stack(List<Frame> planes) {
        return new TiffSeries(planes, List.of(planes.size()));
    }

    /**
     * The frames of each ramp that a file's arrays hold, for planes of {@code width} by {@code height} pixels. An array
     * that goes on where the one before it ends, as when a ramp is saved in parts, is joined to that.
     */
    static List<List<Frame>> ramps(List<TiffSeries> all, int width, int height) {
        Region sample = PlaneAxes.sample(width, height);
        List<List<Frame>> ramps = new ArrayList<>();
        boolean onlySinglePlanes = true;
        for (TiffSeries series : all) {
            List<List<Frame>> own = new PlaneAxes(series.planes, series.axes).ramps(sample);
            int last = ramps.size() - 1;
            if (last >= 0
                    && own.size() == 1
                    && (onlySinglePlanes || PlaneAxes.goesOn(ramps.get(last), own.get(0), sample))) {
                ramps.set(
                        last,
                        Stream.concat(ramps.get(last).stream(), own.get(0).stream())
                                .toList());
            } else {
                ramps.addAll(own);
                onlySinglePlanes = true;
            }
            onlySinglePlanes &= series.planes.size() == 1;
        }
        return ramps;
    }
}
