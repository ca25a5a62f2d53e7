package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.measure.hot.HotPixelSearch;
import org.flatcorr.measure.survey.mend.Mending;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Result;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.hot.HotPixelAverages;

/** The step of a characterization that finds hot pixels in the darks, whose IPC checks that from the flats. */
public final class HotPixelIpc {

    private static final int DEFAULT_FRAMES = 8;

    private HotPixelIpc() {}

    /** The frames to sample; none unless hot pixels are asked for. Call it before the long work, for its checks. */
    static List<Integer> frames(Mending input, OptionValues values) {
        if (!values.has(HotPixelOptions.CUTS)) {
            if (values.has(HotPixelOptions.FRAMES)) {
                throw new OptionException(
                        HotPixelOptions.FRAMES,
                        "Option hot-frames needs hot-pixels, which selects the pixels. Give both.");
            }
            return List.of();
        }
        Ramp shortest = input.sound().darks().stream()
                .min(Comparator.comparingInt(Ramp::frames))
                .orElseThrow(
                        () -> new InputException(
                                "Hot pixels are measured in the darks, but there are none. Give darks, or leave out hot-pixels."));
        int base = baseFrame(input);
        int span = Math.max(1, shortest.frames() - base);
        int count = Math.min(DEFAULT_FRAMES, span);
        List<Integer> frames = values.find(HotPixelOptions.FRAMES)
                .orElse(IntStream.rangeClosed(1, count)
                        .mapToObj(i -> base + i * span / count)
                        .toList());
        if (frames.get(0) <= base || frames.get(frames.size() - 1) > shortest.frames()) {
            throw new InputException("Hot pixels are to be measured at frames " + frames + ", but " + shortest.name()
                    + " ends at frame " + shortest.frames() + " and starts from frame " + base
                    + ". Choose hot-frames between those.");
        }
        return frames;
    }

    /** The result of the flats with the hot pixels added, if they are asked for. */
    static Result measure(Result flats, Mending input, OptionValues values, Progress progress) {
        List<Integer> frames = frames(input, values);
        Exposures exposures = input.sound();
        if (frames.isEmpty()) {
            return flats;
        }
        List<String> warnings = new ArrayList<>();
        InvertibleResponse curve = ResponseCurve.ofDetector(flats);
        boolean invertible = curve.isInvertible();
        if (!invertible) {
            warnings.add(HotPixelAverages.WARNING
                    + "the flats gave no usable non-linearity curve, so their signals are not corrected for it.");
        }
        Grid grid = flats.grid();
        List<AnalysisOptions.Cell> dropped = values.all(AnalysisOptions.DROP);
        PixelMask mask = dropped.isEmpty()
                ? exposures.mask()
                : (x, y) -> exposures.mask().isBad(x, y)
                        || dropped.contains(new AnalysisOptions.Cell(
                                grid.column(grid.indexAt(x, y)), grid.row(grid.indexAt(x, y))));
        HotPixelSearch.Found found = new HotPixelSearch(
                        exposures.darks(),
                        mask,
                        grid.region().intersect(exposures.geometry().active()),
                        values.get(HotPixelOptions.CUTS),
                        baseFrame(input),
                        frames,
                        invertible ? curve::linear : signal -> signal)
                .run(AnalysisOptions.threads(values), progress);
        warnings.addAll(selectionWarnings(found, curve));
        Setting used = OptionValues.NONE
                .with(HotPixelOptions.FRAMES, frames)
                .asSettings(List.of(HotPixelOptions.FRAMES))
                .get(0);
        return HotPixelAverages.added(
                flats.withProvenance(flats.provenance().with(used)), frames, found.pixels(), warnings);
    }

    private static int baseFrame(Mending input) {
        return input.firstFrame();
    }

    private static List<String> selectionWarnings(HotPixelSearch.Found found, InvertibleResponse curve) {
        List<String> warnings = new ArrayList<>();
        int kept = found.pixels().size();
        String counts = found.inRange() + " are at the level asked for, " + found.isolated()
                + " of those are isolated and " + kept + " are stable too. ";
        if (kept < HotPixelAverages.FEWEST) {
            warnings.add(HotPixelAverages.WARNING + counts + "Their IPC needs at least " + HotPixelAverages.FEWEST
                    + ", and is not given. Widen the cuts.");
        } else if (2 * found.isolated() < found.inRange()) {
            warnings.add(
                    HotPixelAverages.WARNING + counts
                            + "An isolation cut that near the noise, or the IPC itself, biases their IPC low. Raise it, or the level.");
        }
        if (found.examined() < found.isolated()) {
            warnings.add(HotPixelAverages.WARNING + "only " + found.examined() + " of " + found.isolated()
                    + ", evenly spread, were measured. Narrow the range of levels.");
        }
        if (found.pixels().stream()
                        .filter(pixel -> pixel.last().centre() > 1.5 * curve.signalMax())
                        .count()
                > kept / 10) {
            warnings.add(HotPixelAverages.WARNING
                    + Text.format(
                            "many lie far above the %.0f DN up to which the flats measured the non-linearity, which biases their IPC high. Lower the range of levels.",
                            curve.signalMax()));
        }
        return warnings;
    }
}
