package org.flatcorr.result.section.hot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.stats.WeightedMean;

/**
 * The hot pixels of several results. Every run sees the same pixels, whose own IPC does not average away, so the
 * readings are merged pixel by pixel and the errors come from the scatter of the merged pixels.
 */
final class CombinedHotPixels {
    private record Seen(HotPixel pixel, int darks) {}

    private CombinedHotPixels() {}

    /** {@code combined} with the hot pixels of those parts that have any. */
    static Result addTo(Result combined, Parts parts) {
        List<Parts.Named> having = parts.all().stream()
                .filter(part -> part.result().section(HotPixels.KIND).isPresent())
                .toList();
        if (having.isEmpty()) {
            return combined;
        }
        List<Integer> frames =
                having.get(0).result().section(HotPixels.KIND).orElseThrow().frames();
        List<String> notes = new ArrayList<>();
        Set<String> darksUsed = new HashSet<>();
        Map<Long, List<Seen>> places = new TreeMap<>();
        for (Parts.Named part : having) {
            HotPixels hot = part.result().section(HotPixels.KIND).orElseThrow();
            List<String> darks = part.result().provenance().darks().stream()
                    .map(Provenance.Input::identity)
                    .toList();
            if (!hot.frames().equals(frames) || !Collections.disjoint(darksUsed, darks)) {
                notes.add(HotPixelAverages.WARNING + "those of " + part.name() + " were left out, since "
                        + (hot.frames().equals(frames)
                                ? "its darks are counted already."
                                : "they were measured at other frames."));
                continue;
            }
            darksUsed.addAll(darks);
            for (HotPixel pixel : hot.pixels()) {
                places.computeIfAbsent((long) pixel.y() << Integer.SIZE | pixel.x(), key -> new ArrayList<>())
                        .add(new Seen(pixel, darks.size()));
            }
        }
        return HotPixelAverages.added(
                combined,
                frames,
                places.values().stream().map(CombinedHotPixels::merge).toList(),
                notes);
    }

    private static HotPixel merge(List<Seen> runs) {
        WeightedMean mean = new WeightedMean(
                runs.stream().mapToDouble(run -> Math.max(1, run.darks())).toArray());
        HotPixel first = runs.get(0).pixel();
        List<HotPixel.Reading> readings = new ArrayList<>();
        for (int step = 0; step < first.readings().size(); step++) {
            int at = step;
            IntFunction<HotPixel.Reading> of =
                    i -> runs.get(i).pixel().readings().get(at);
            readings.add(new HotPixel.Reading(
                    (float) mean.value(i -> of.apply(i).centre()),
                    (float) mean.value(i -> of.apply(i).nearest()),
                    (float) mean.value(i -> of.apply(i).diagonal()),
                    (float) mean.value(i -> of.apply(i).asymmetry()),
                    (float) mean.value(i -> of.apply(i).background())));
        }
        return new HotPixel(first.x(), first.y(), List.copyOf(readings));
    }
}
