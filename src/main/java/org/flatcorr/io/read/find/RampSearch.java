package org.flatcorr.io.read.find;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Workers;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.ReadWarnings;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.option.OptionValues;

/** Finds the ramps that the user's arguments stand for, and passes over the other files in their folders. */
public final class RampSearch {
    private final FileOpener opener;
    private final OptionValues values;
    private final Consumer<InputException> refused;

    /** What one file gave: ramps, or the reason why not. */
    private record FileContents(InputFile file, List<StoredRamp> ramps, Optional<Refusal> refusal) {
        boolean isOneFrame() {
            return ramps.size() == 1 && ramps.get(0).frames().size() == 1;
        }

        /** Whether it is plainly a ramp or a part of one, so that loose images beside it are something else. */
        boolean isSurelyRamp() {
            return !ramps.isEmpty() && (!isOneFrame() || ReadSeries.isTeledyne(ramps.get(0)));
        }
    }

    /** Each refusal goes to {@code refused}, which may throw it. */
    public RampSearch(FileOpener opener, OptionValues values, Consumer<InputException> refused) {
        this.opener = opener;
        this.values = values;
        this.refused = refused;
    }

    public List<InputFile> files(List<String> arguments) {
        List<InputFile> files = new ArrayList<>();
        for (String argument : arguments) {
            try {
                files.addAll(InputFile.expand(argument));
            } catch (InputException e) {
                refused.accept(e);
            }
        }
        opener.storage()
                .expectCompressed(
                        files.stream().mapToLong(InputFile::compressedBytes).sum());
        return files;
    }

    public List<StoredRamp> ramps(List<InputFile> files) {
        List<FileContents> all = open(files);
        Set<String> fruitful = arguments(all, found -> !found.ramps.isEmpty());
        Set<String> withRamps = arguments(all, FileContents::isSurelyRamp);
        List<StoredRamp> ramps = new ArrayList<>();
        List<StoredRamp> images = new ArrayList<>();
        for (FileContents found : all) {
            InputFile file = found.file;
            if (found.refusal.isPresent()) {
                Refusal refusal = found.refusal.get();
                if (!mayPassOver(file, refusal) || (file.looksLikeOurs() && !fruitful.contains(file.argument()))) {
                    refused.accept(refusal.about(file.name()));
                } else if (fruitful.add(file.argument())) {
                    refused.accept(
                            Refusal.unusable("it holds no FITS, ASDF or TIFF file", "Give the folder with the ramps")
                                    .about(file.argument()));
                } else if (file.looksLikeOurs()) {
                    warnings().add(file.name(), "passed over, since " + refusal.getMessage());
                }
            } else if (!found.isOneFrame()) {
                ramps.addAll(found.ramps);
            } else if (found.isSurelyRamp() || file.named() || !withRamps.contains(file.argument())) {
                images.addAll(found.ramps);
            } else {
                warnings().add(file.name(), "passed over, since it is a single image among ramps");
            }
        }
        ramps.addAll(joined(images, files));
        List<StoredRamp> arranged = new ArrayList<>();
        for (StoredRamp ramp : ofOneStripe(ramps)) {
            try {
                arranged.addAll(arrange(ramp));
            } catch (Refusal refusal) {
                refused.accept(refusal.about(ramp.name()));
            }
        }
        return arranged;
    }

    /** Only the integrations that visit the same stripe are repeats of each other. */
    private List<StoredRamp> ofOneStripe(List<StoredRamp> ramps) {
        int wanted = values.find(ReadOptions.STRIPE).orElse(1);
        List<StoredRamp> kept = ramps.stream()
                .filter(ramp -> ramp.exposure()
                        .stripe()
                        .map(stripe -> stripe.number() == wanted)
                        .orElse(true))
                .toList();
        Optional<StoredRamp> striped = ramps.stream()
                .filter(ramp -> ramp.exposure().stripe().isPresent())
                .findFirst();
        striped.ifPresent(ramp -> {
            String cause = "it is a superstripe exposure (SSTR_NST = "
                    + ramp.exposure().stripe().orElseThrow().count()
                    + "), whose integrations cover different pixels in turn";
            if (kept.stream().allMatch(other -> other.exposure().stripe().isEmpty())) {
                refused.accept(
                        Refusal.unusable(cause + ", and none covers stripe " + wanted, "Choose another with --stripe")
                                .about(ramp.name()));
            } else if (!values.has(ReadOptions.STRIPE)) {
                warnings().add(ramp.name(), cause + ". Only those of stripe 1 are used; choose another with --stripe");
            }
        });
        return kept;
    }

    private static Set<String> arguments(List<FileContents> all, Predicate<FileContents> test) {
        return all.stream()
                .filter(test)
                .map(found -> found.file.argument())
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static boolean mayPassOver(InputFile file, Refusal refusal) {
        return !file.named()
                && (refusal.grounds() == Refusal.Grounds.OTHER_CONTENT
                        || (refusal.grounds() == Refusal.Grounds.UNKNOWN_FORMAT && !file.looksLikeOurs()));
    }

    /** The images as ramps. One that is left alone in a folder, beside those that were joined, is passed over. */
    private List<StoredRamp> joined(List<StoredRamp> images, List<InputFile> files) {
        if (images.isEmpty()) {
            return images;
        }
        List<StoredRamp> ramps = new ArrayList<>();
        try {
            ramps.addAll(ReadSeries.join(images, warnings()));
        } catch (InputException e) {
            refused.accept(e);
        }
        if (ramps.stream().anyMatch(ramp -> ramp.frames().size() > 1)) {
            Set<String> named =
                    files.stream().filter(InputFile::named).map(InputFile::name).collect(Collectors.toSet());
            Predicate<StoredRamp> alone = ramp -> ramp.frames().size() == 1 && !named.contains(ramp.name());
            ramps.stream()
                    .filter(alone)
                    .forEach(
                            ramp -> warnings().add(ramp.name(), "passed over, since it is a single image among ramps"));
            ramps.removeIf(alone);
        }
        return ramps;
    }

    /** Files are opened side by side, since some have to be expanded. The host is only ever called from the caller's thread. */
    private List<FileContents> open(List<InputFile> files) {
        FileContents[] all = new FileContents[files.size()];
        try (Workers workers =
                new Workers(AnalysisOptions.threads(values), opener.storage().progress())) {
            workers.forEach(all.length, (i, worker) -> {
                InputFile file = files.get(i);
                all[i] = attempt(file, () -> opener.ramps(file));
            });
        }
        return Arrays.stream(all)
                .map(found -> found.refusal
                        .map(refusal -> attempt(found.file, () -> opener.foreignRamps(found.file, refusal)))
                        .orElse(found))
                .toList();
    }

    private static FileContents attempt(InputFile file, Supplier<List<StoredRamp>> reader) {
        try {
            return new FileContents(file, reader.get(), Optional.empty());
        } catch (Refusal refusal) {
            return new FileContents(file, List.of(), Optional.of(refusal));
        }
    }

    /** Applies the options that override how frames make up ramps. */
    private List<StoredRamp> arrange(StoredRamp stored) {
        int frames = stored.frames().size();
        int length = values.find(ReadOptions.RAMP_LENGTH).orElse(frames);
        if (frames % length != 0) {
            throw Refusal.unusable(
                    "its " + frames + " frames are not a whole number of ramps of " + length, "Correct --ramp-length");
        }
        Limits.checked(length, Limits.FRAMES, "frames");
        List<StoredRamp> ramps = length == frames
                ? List.of(stored)
                : stored.cut(length, "ramp", () -> stored.timing().get().first(length));
        if (!values.get(ReadOptions.REVERSE_FRAMES)) {
            return ramps;
        }
        return ramps.stream()
                .map(ramp -> {
                    List<Frame> reversed = new ArrayList<>(ramp.frames());
                    Collections.reverse(reversed);
                    return ramp.withFrames(reversed);
                })
                .toList();
    }

    private ReadWarnings warnings() {
        return opener.storage().warnings();
    }
}
