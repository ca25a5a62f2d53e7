package org.flatcorr.io.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.detect.Interpretation;
import org.flatcorr.io.read.find.FileOpener;
import org.flatcorr.io.read.find.InputFile;
import org.flatcorr.io.read.find.RampSearch;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.read.frame.FrameSource;
import org.flatcorr.io.read.frame.ResetTime;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;

/** Opens ramps from files, folders and glob patterns, whatever their layout. The caller closes what it gets. */
public final class RampFiles {
    private RampFiles() {}

    /** The ramps of one detector. Each that saw light has its own polarity; the others take that of the brightest. */
    public static List<Ramp> open(List<String> paths, OptionValues values, ForeignOpener foreign, Progress progress) {
        return withOpener(
                        values,
                        foreign,
                        progress,
                        opener -> survey(paths, values, opener, RampFiles::stop).ofOneDetector(Integer.MAX_VALUE))
                .stream()
                .map(Inspection::ramp)
                .toList();
    }

    /** As {@link #open}, but saying how each ramp was understood, and going on past files that are refused. */
    public static InspectedFiles inspect(
            List<String> paths, OptionValues values, ForeignOpener foreign, Progress progress) {
        List<String> refusals = new ArrayList<>();
        return withOpener(values, foreign, progress, opener -> {
            List<Inspection> ramps = survey(paths, values, opener, refusal -> refusals.add(refusal.getMessage()))
                    .ofAnyDetectors();
            return new InspectedFiles(
                    ramps, refusals, opener.storage().warnings().list());
        });
    }

    /** The first image of each file just as it is stored, in any unit and with no border: cubes of noise, say. */
    public static List<Ramp> openAsStored(List<Path> paths, Progress progress) {
        return withOpener(
                OptionValues.NONE,
                ForeignOpener.NONE,
                progress,
                opener -> paths.stream()
                        .flatMap(path -> InputFile.expand(path.toString()).stream())
                        .map(file -> asStored(file, opener))
                        .toList());
    }

    private static Ramp asStored(InputFile file, FileOpener opener) {
        try {
            StoredRamp image = opener.planes(file, List.of("SCI"));
            Geometry geometry = Geometry.of(image.width(), image.height(), 0, Geometry.Axis.X, 1);
            return new Ramp(
                    file.name(),
                    image.layout(),
                    geometry,
                    ReadPattern.even(image.frames().size()),
                    OptionalDouble.empty(),
                    Polarity.ASCENDING,
                    Stated.NOTHING,
                    new FrameSource(opener.storage(), image.frames(), geometry.whole()));
        } catch (Refusal refusal) {
            throw refusal.about(file.name());
        }
    }

    /** The flats, the darks (perhaps none) and the bad-pixel mask that {@link ReadOptions} name. */
    public static Exposures openExposures(OptionValues values, ForeignOpener foreign, Progress progress) {
        values.get(ReadOptions.FLATS);
        return openExposures(values.all(ReadOptions.FLATS), true, values, foreign, progress);
    }

    /**
     * As {@link #openExposures}, with exposures that had no light in place of the flats. A grid of reset pixels could
     * pass for light, and the lines between them for a border. So the polarity and the border come from the options
     * and the headers alone.
     */
    public static Exposures openUnlit(
            List<String> paths, OptionValues values, ForeignOpener foreign, Progress progress) {
        return openExposures(paths, false, values, foreign, progress);
    }

    private static Exposures openExposures(
            List<String> paths, boolean lit, OptionValues values, ForeignOpener foreign, Progress progress) {
        return withOpener(values, foreign, progress, opener -> {
            RampSearch search = new RampSearch(opener, values, RampFiles::stop);
            List<InputFile> flatFiles = search.files(paths);
            List<InputFile> darkFiles = search.files(values.all(ReadOptions.DARKS));
            List<StoredRamp> stored = new ArrayList<>(checkedRamps(search.ramps(flatFiles)));
            int flats = stored.size();
            stored.addAll(checkedRamps(search.ramps(darkFiles)));
            checkOneDetector(stored);
            alignResetReads(stored);
            Interpretation meaning = lit
                    ? new Interpretation(stored, values, opener.storage(), RampFiles::stop)
                    : Interpretation.ofUnlit(stored, values, opener.storage(), RampFiles::stop);
            List<Inspection> all = meaning.ofOneDetector(flats);
            PixelMask mask = values.find(ReadOptions.MASK)
                    .map(file -> BadPixels.read(file, all.get(0), stored.get(0).readout(), opener))
                    .orElse(PixelMask.NONE);
            List<Ramp> ramps = all.stream().map(Inspection::ramp).toList();
            return new Exposures(
                    ramps.subList(0, flats),
                    ramps.subList(flats, ramps.size()),
                    BadPixels.withFlagged(mask, stored, all, opener.storage()),
                    opener.storage().warnings().list());
        });
    }

    private static Interpretation survey(
            List<String> paths, OptionValues values, FileOpener opener, Consumer<InputException> refused) {
        RampSearch search = new RampSearch(opener, values, refused);
        List<StoredRamp> stored = search.ramps(search.files(paths));
        return new Interpretation(stored, values, opener.storage(), refused);
    }

    private static List<StoredRamp> checkedRamps(List<StoredRamp> ramps) {
        for (StoredRamp ramp : ramps) {
            if (ramp.frames().size() == 1) {
                throw Refusal.unusable(
                                "it is a single frame of " + ramp.size() + " pixels, not a ramp",
                                "Give exposures that were read up the ramp, or all the files of each")
                        .about(ramp.name());
            }
        }
        return ramps;
    }

    /** Mission archives deliver the files of all detectors together, and they look alike in every other way. */
    private static void checkOneDetector(List<StoredRamp> ramps) {
        List<StoredRamp> labelled = ramps.stream()
                .filter(ramp -> ramp.readout().detector().isPresent())
                .toList();
        for (StoredRamp ramp : labelled) {
            StoredRamp first = labelled.get(0);
            if (!ramp.readout().detector().equals(first.readout().detector())) {
                throw Refusal.unusable(
                                "it is from detector "
                                        + ramp.readout().detector().orElseThrow() + ", but "
                                        + first.name() + " is from "
                                        + first.readout().detector().orElseThrow(),
                                "Give the files of one detector and subarray, with a glob pattern if they share a folder")
                        .about(ramp.name());
            }
        }
    }

    /** Roman's reference read is not always sent to the ground. It is a frame only if every exposure has it. */
    private static void alignResetReads(List<StoredRamp> ramps) {
        if (ramps.stream().anyMatch(ramp -> ramp.exposure().reset().equals(ResetTime.BEFORE_READ_ONE))) {
            ramps.replaceAll(ramp -> ramp.hasResetRead() ? ramp.withoutResetRead() : ramp);
        }
    }

    private static void stop(InputException refusal) {
        throw refusal;
    }

    private static <T> T withOpener(
            OptionValues values, ForeignOpener foreign, Progress progress, Function<FileOpener, T> work) {
        Storage storage = new Storage(progress);
        try (storage) {
            return work.apply(new FileOpener(storage, foreign, values.find(ReadOptions.HDU)));
        } catch (RuntimeException | Error e) {
            storage.abandon();
            throw e;
        }
    }
}
