package org.flatcorr.io.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flatcorr.base.InputException;
import org.flatcorr.base.OptionValues;
import org.flatcorr.model.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelSource;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** Settles the geometry, times and polarity of stored ramps: by option first, then by header, then by their pixels. */
final class Interpretation {
    private static final int USUAL_BORDER = 4;
    private static final int H4RG_SIDE = 4096;
    private static final int H4RG_CHANNELS = 32;

    /** A flat this much fainter than the brightest exposure is too faint to show its own polarity. */
    private static final double FAINT = 0.1;

    private final OptionValues values;
    private final List<Sampled> sampled;
    private final Sampled brightest;
    private final Map<List<Integer>, Geometry> geometries = new HashMap<>();

    private record Sampled(StoredRamp stored, int width, PixelSource source, Illumination light) {
        List<Integer> size() {
            return List.of(width, stored.height());
        }

        double brightness() {
            return Math.abs(light.signal());
        }
    }

    /** Samples the pixels of ramps that come from one detector. */
    Interpretation(List<StoredRamp> ramps, OptionValues values, Storage storage) {
        if (values.has(ReadOptions.READ_PATTERN) && values.has(ReadOptions.GROUPS)) {
            throw new InputException("Options read-pattern and groups both give the read times. Give one of them.");
        }
        this.values = values;
        this.sampled = ramps.stream().map(ramp -> sample(ramp, storage)).toList();
        this.brightest = Collections.max(sampled, Comparator.comparingDouble(Sampled::brightness));
    }

    /** The ramps in the order given. Those after the first {@code flats} are darks, and take the flats' polarity. */
    List<Ramp> ramps(int flats) {
        List<Ramp> ramps = new ArrayList<>();
        for (Sampled ramp : sampled) {
            boolean own =
                    ramps.size() < flats && ramp.light.isLit() && ramp.brightness() > FAINT * brightest.brightness();
            Polarity polarity = values.find(ReadOptions.POLARITY).orElse((own ? ramp : brightest).light.polarity());
            StoredRamp stored = ramp.stored;
            try {
                Timing timing = timing(stored);
                ramps.add(new Ramp(
                        stored.name(),
                        stored.layout(),
                        geometries.computeIfAbsent(ramp.size(), size -> geometry(ramp)),
                        timing.pattern(),
                        timing.frameTime(),
                        polarity,
                        ramp.source));
            } catch (Refusal refusal) {
                throw refusal.about(stored.name());
            }
        }
        return ramps;
    }

    /** What the pixels of one of the ramps showed. */
    Illumination illumination(int index) {
        return sampled.get(index).light;
    }

    private Sampled sample(StoredRamp ramp, Storage storage) {
        storage.progress().checkCancelled();
        int extra = ramp.width() - ramp.height();
        boolean hasOutput = ramp.readout().mayHaveReferenceOutput() && extra * 32 == ramp.height();
        int width = ramp.width() - values.find(ReadOptions.REFERENCE_COLUMNS).orElse(hasOutput ? extra : 0);
        if (width < 1) {
            throw Refusal.unusable("it has only " + ramp.width() + " columns", "Give fewer --reference-columns")
                    .about(ramp.name());
        }
        PixelSource source = ramp.pixels().open(ramp, width, storage);
        return new Sampled(ramp, width, source, Illumination.of(source, width, ramp.height(), ramp.frames()));
    }

    private Timing timing(StoredRamp ramp) {
        int frames = ramp.frames();
        Optional<ReadPattern> given = values.find(ReadOptions.READ_PATTERN)
                .or(() -> values.find(ReadOptions.GROUPS).map(groups -> {
                    Limits.checked((long) groups[0] * frames, Limits.READS, "reads with these --groups");
                    return ReadPattern.groups(frames, groups[0], groups[1]);
                }));
        if (given.isEmpty()) {
            return ramp.timing().get();
        }
        if (given.get().frames() < frames) {
            throw Refusal.unusable(
                    "it has " + frames + " frames, but --read-pattern lists "
                            + given.get().frames(),
                    "List the reads of every frame");
        }
        return new Timing(given.get().slice(0, frames), OptionalDouble.empty());
    }

    /** The one geometry of all the ramps of this one's size. */
    private Geometry geometry(Sampled first) {
        int width = first.width;
        int height = first.stored.height();
        List<Sampled> alike = sampled.stream()
                .filter(ramp -> ramp.size().equals(first.size()))
                .toList();
        List<Readout> readouts =
                alike.stream().map(ramp -> ramp.stored.readout()).toList();
        Region whole = new Region(0, 0, width, height);
        Region active = values.find(ReadOptions.BORDER)
                .map(border -> Readout.inside(width, height, border))
                .or(() -> readouts.stream()
                        .flatMap(said -> said.active().stream())
                        .findFirst())
                .or(() -> Collections.max(alike, Comparator.comparingDouble(Sampled::brightness))
                        .light
                        .active())
                .orElse(
                        Math.min(width, height) > 4 * USUAL_BORDER
                                ? Readout.inside(width, height, USUAL_BORDER)
                                : whole)
                .intersect(whole);
        if (active.area() == 0) {
            throw Refusal.unusable(
                    "its reference border leaves none of its " + width + "x" + height + " pixels",
                    "Give a narrower --border");
        }
        Geometry.Axis axis = values.find(ReadOptions.FAST_AXIS)
                .or(() -> readouts.stream()
                        .flatMap(said -> said.fastAxis().stream())
                        .findFirst())
                .orElse(Geometry.Axis.X);
        int channels = values.find(ReadOptions.CHANNELS)
                .or(() -> readouts.stream()
                        .flatMap(said -> said.channels().stream().boxed())
                        .findFirst())
                .orElse(width == H4RG_SIDE && height == H4RG_SIDE ? H4RG_CHANNELS : 1);
        if (channels > (axis == Geometry.Axis.X ? width : height)) {
            throw Refusal.unusable(
                    "its " + width + "x" + height + " pixels are too few for " + channels + " channels",
                    "Give the right number with --channels");
        }
        return new Geometry(
                width,
                height,
                active,
                axis,
                Geometry.of(width, height, 0, axis, channels).channelStarts());
    }
}
