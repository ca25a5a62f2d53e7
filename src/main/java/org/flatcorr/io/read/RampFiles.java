package org.flatcorr.io.read;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.flatcorr.base.OptionValues;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;

/** Opens ramps from files, folders and glob patterns, whatever their layout. The caller closes what it gets. */
public final class RampFiles {
    private RampFiles() {}

    /** The ramps of one detector. Each that saw light has its own polarity; the others take that of the brightest. */
    public static List<Ramp> open(List<String> paths, OptionValues values, ForeignOpener foreign, Progress progress) {
        return withStorage(progress, storage -> {
            List<StoredRamp> stored = find(paths, values, storage);
            return new Interpretation(stored, values, storage).ramps(stored.size());
        });
    }

    /** The flats, the darks (perhaps none) and the bad-pixel mask that {@link ReadOptions} name. */
    public static Exposures openExposures(OptionValues values, ForeignOpener foreign, Progress progress) {
        values.get(ReadOptions.FLATS);
        return withStorage(progress, storage -> {
            List<StoredRamp> stored = new ArrayList<>(find(values.all(ReadOptions.FLATS), values, storage));
            int flats = stored.size();
            stored.addAll(find(values.all(ReadOptions.DARKS), values, storage));
            List<Ramp> ramps = new Interpretation(stored, values, storage).ramps(flats);
            return new Exposures(ramps.subList(0, flats), ramps.subList(flats, ramps.size()), PixelMask.NONE);
        });
    }

    private static List<StoredRamp> find(List<String> paths, OptionValues values, Storage storage) {
        List<StoredRamp> ramps = new ArrayList<>();
        for (InputFile file : InputFile.expand(paths)) {
            try {
                ramps.addAll(new FitsReader(file.name(), storage.open(file.path()), storage)
                        .ramps(values.find(ReadOptions.HDU)));
            } catch (Refusal refusal) {
                if (file.named() || !refusal.isOtherContent()) {
                    throw refusal.about(file.name());
                }
            }
        }
        return ramps;
    }

    private static <T> T withStorage(Progress progress, Function<Storage, T> work) {
        Storage storage = new Storage(progress);
        try (storage) {
            return work.apply(storage);
        } catch (RuntimeException | Error e) {
            storage.abandon();
            throw e;
        }
    }
}
