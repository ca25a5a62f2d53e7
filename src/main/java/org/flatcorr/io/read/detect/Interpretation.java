package org.flatcorr.io.read.detect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.FrameSource;
import org.flatcorr.io.read.frame.SettledBy;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** Settles the geometry, times and polarity of stored ramps: by option first, then by header, then by their pixels. */
public final class Interpretation {

    private static final int H4RG_SIDE = 4096;
    private static final int H4RG_CHANNELS = 32;

    /** The reference output is as wide as one of 32 channels. */
    private static final int OUTPUT_SHARE = 32;

    /** A flat this much fainter than the brightest exposure is too faint to show its own polarity. */
    private static final double FAINT = 0.1;

    private final OptionValues values;
    private final Storage storage;
    private final Consumer<InputException> refused;
    private final List<Sampled> sampled = new ArrayList<>();

    private record Sampled(StoredRamp stored, Illumination light) {
        double brightness() {
            return Math.abs(light.signal());
        }

        boolean speaksForItself(Peers peers) {
            return light.isLit() && brightness() > FAINT * peers.brightest.brightness();
        }
    }

    private record Settled<T>(T value, SettledBy basis) {}

    /**
     * Ramps that belong together: what the header of one says, or the brightest shows, holds for those that are silent.
     */
    private static final class Peers {
        final List<Sampled> members = new ArrayList<>();

        Sampled brightest;
        Region columns;
        Optional<Region> litPixels = Optional.empty();
        boolean searched;
        Optional<ChannelSearch.Channels> channels = Optional.empty();

        Peers with(Sampled ramp) {
            members.add(ramp);
            if (brightest == null || ramp.brightness() > brightest.brightness()) {
                brightest = ramp;
            }
            return this;
        }
    }

    /** Samples the pixels of the ramps. Each refusal goes to {@code refused}, which may throw it. */
    public Interpretation(
            List<StoredRamp> ramps, OptionValues values, Storage storage, Consumer<InputException> refused) {
        this(ramps, values, storage, refused, Illumination::new);
    }

    /** The same for ramps that had no light, so that no change in their pixels tells the polarity or the border. */
    public static Interpretation ofUnlit(
            List<StoredRamp> ramps, OptionValues values, Storage storage, Consumer<InputException> refused) {
        return new Interpretation(ramps, values, storage, refused, Illumination::none);
    }

    private Interpretation(
            List<StoredRamp> ramps,
            OptionValues values,
            Storage storage,
            Consumer<InputException> refused,
            BiFunction<StoredRamp, Storage, Illumination> light) {
        if (values.has(ReadOptions.READ_PATTERN) && values.has(ReadOptions.GROUPS)) {
            throw new InputException("Options read-pattern and groups both give the read times. Give one of them.");
        }
        this.values = values;
        this.storage = storage;
        this.refused = refused;
        for (StoredRamp ramp : Unwrapping.of(ramps, storage)) {
            storage.progress().checkCancelled();
            try {
                sampled.add(new Sampled(ramp, light.apply(ramp, storage)));
            } catch (InputException e) {
                refused.accept(e);
            }
        }
    }

    /** The ramps of one detector, in the order given. Those after the first {@code flats} take the flats' polarity. */
    public List<Inspection> ofOneDetector(int flats) {
        Map<String, Peers> peers = peersBy(StoredRamp::size);
        return settleAll(flats, ramp -> peers.get(ramp.stored.size()), false);
    }

    /** Ramps that may have nothing to do with each other. Only a dark takes after others, with headers like its own. */
    public List<Inspection> ofAnyDetectors() {
        Function<StoredRamp, String> kind = ramp -> ramp.size() + ramp.readout();
        Map<String, Peers> peers = peersBy(kind);
        return settleAll(sampled.size(), ramp -> peers.get(kind.apply(ramp.stored)), true);
    }

    private Map<String, Peers> peersBy(Function<StoredRamp, String> kind) {
        Map<String, Peers> peers = new HashMap<>();
        for (Sampled ramp : sampled) {
            peers.computeIfAbsent(kind.apply(ramp.stored), unused -> new Peers())
                    .with(ramp);
        }
        return peers;
    }

    private List<Inspection> settleAll(int flats, Function<Sampled, Peers> peersOf, boolean flatsAlone) {
        List<Inspection> ramps = new ArrayList<>();
        for (int i = 0; i < sampled.size(); i++) {
            Sampled ramp = sampled.get(i);
            storage.progress().checkCancelled();
            try {
                Peers alike = peersOf.apply(ramp);
                Peers own = flatsAlone && ramp.speaksForItself(alike) ? new Peers().with(ramp) : alike;
                ramps.add(settle(ramp, own, alike, i < flats));
            } catch (Refusal refusal) {
                refused.accept(refusal.about(ramp.stored.name()));
            } catch (InputException e) {
                refused.accept(e);
            }
        }
        return ramps;
    }

    /** A ramp takes after its {@code peers}. Channels that those do not show, it takes from all that are {@code alike}. */
    private Inspection settle(Sampled ramp, Peers peers, Peers alike, boolean isFlat) {
        StoredRamp stored = ramp.stored;
        findEdges(peers);
        Region columns = peers.columns;
        int width = columns.width();
        int height = columns.height();
        Timing timing = timing(stored);
        Settled<Polarity> polarity = polarity(ramp, peers, isFlat);
        Settled<Region> active = active(ramp, peers);
        Optional<Settled<Geometry.Axis>> saidAxis =
                said(values.find(ReadOptions.FAST_AXIS), stored, peers, StatedReadout::fastAxis);
        Optional<Settled<Integer>> saidChannels =
                said(values.find(ReadOptions.CHANNELS), stored, peers, StatedReadout::channels);
        Optional<Geometry.Axis> along = saidAxis.map(Settled::value);
        Optional<ChannelSearch.Channels> seen = saidChannels
                        .filter(said -> said.value == 1 || saidAxis.isPresent())
                        .isPresent()
                ? Optional.empty()
                : seenChannels(peers, along).or(() -> seenChannels(alike, along));
        SettledBy sight = peers.channels.isPresent() ? SettledBy.PIXELS : SettledBy.OTHER_RAMP;
        Settled<Geometry.Axis> axis = saidAxis.or(() -> seen.map(found -> new Settled<>(found.axis(), sight)))
                .orElse(new Settled<>(Geometry.Axis.X, SettledBy.DEFAULT));
        // The pixels show only the channels that differ, so they never lower the usual number.
        int usual = width == H4RG_SIDE && height == H4RG_SIDE ? H4RG_CHANNELS : 1;
        Settled<Integer> channels = saidChannels
                .or(() ->
                        seen.filter(found -> found.count() >= usual).map(found -> new Settled<>(found.count(), sight)))
                .orElse(new Settled<>(usual, SettledBy.DEFAULT));
        int length = axis.value == Geometry.Axis.X ? width : height;
        if (channels.value > length && channels.basis == SettledBy.OPTION) {
            throw Refusal.unusable(
                    "its " + width + "x" + height + " pixels are too few for " + channels.value + " channels",
                    "Give the right number with --channels");
        }
        if (channels.value > length) {
            channels = new Settled<>(1, SettledBy.DEFAULT); // A cut-out that kept the whole array's header.
        }
        Geometry geometry = new Geometry(
                width,
                height,
                active.value,
                axis.value,
                Geometry.of(width, height, 0, axis.value, channels.value).channelStarts());
        return new Inspection(
                new Ramp(
                        stored.name(),
                        stored.layout(),
                        geometry,
                        timing.pattern(),
                        timing.frameTime(),
                        polarity.value,
                        stored.exposure().at(timing.pattern()),
                        new FrameSource(storage, stored.frames(), columns)),
                stored.width(),
                columns.x(),
                ramp.light.signal(),
                stored.exposure().guideWindow(),
                stored.exposure().flagged(),
                polarity.basis,
                active.basis,
                channels.basis,
                axis.basis,
                timing.basis());
    }

    private void findEdges(Peers peers) {
        if (peers.columns == null) {
            peers.columns = arrayColumns(peers);
            peers.litPixels = new BlindBorder(peers.brightest.light, peers.columns).active();
        }
    }

    private Optional<ChannelSearch.Channels> seenChannels(Peers peers, Optional<Geometry.Axis> along) {
        if (!peers.searched) {
            peers.searched = true;
            findEdges(peers);
            Map<Boolean, List<StoredRamp>> byLight = peers.members.stream()
                    .collect(Collectors.partitioningBy(
                            ramp -> ramp.light.isLit(), Collectors.mapping(Sampled::stored, Collectors.toList())));
            Region active = active(peers.brightest, peers).value;
            peers.channels = new ChannelSearch(byLight.get(false), byLight.get(true), peers.columns, active, storage)
                    .find(along);
        }
        return peers.channels;
    }

    private static <T> Optional<Settled<T>> said(
            Optional<T> option, StoredRamp ramp, Peers peers, Function<StatedReadout, Optional<T>> header) {
        if (option.isPresent()) {
            return Optional.of(new Settled<>(option.get(), SettledBy.OPTION));
        }
        Optional<T> own = header.apply(ramp.readout());
        if (own.isPresent()) {
            return Optional.of(new Settled<>(own.get(), SettledBy.HEADER));
        }
        for (Sampled other : peers.members) {
            Optional<T> stated = header.apply(other.stored.readout());
            if (stated.isPresent()) {
                return Optional.of(new Settled<>(stated.get(), SettledBy.OTHER_RAMP));
            }
        }
        return Optional.empty();
    }

    private Settled<Polarity> polarity(Sampled ramp, Peers peers, boolean isFlat) {
        if (values.has(ReadOptions.POLARITY)) {
            return new Settled<>(values.get(ReadOptions.POLARITY), SettledBy.OPTION);
        }
        if (isFlat && ramp.speaksForItself(peers)) {
            return new Settled<>(ramp.light.polarity(), SettledBy.PIXELS);
        }
        Illumination light = peers.brightest.light;
        return new Settled<>(light.polarity(), light.isLit() ? SettledBy.OTHER_RAMP : SettledBy.DEFAULT);
    }

    /** The stored pixels without the reference output, which is at the end of each row unless the light says not. */
    private Region arrayColumns(Peers peers) {
        StoredRamp ramp = peers.brightest.stored;
        Illumination light = peers.brightest.light;
        int extra = ramp.width() - ramp.height();
        boolean likely =
                extra * OUTPUT_SHARE == ramp.height() && ramp.readout().window().isEmpty();
        int count = values.find(ReadOptions.REFERENCE_COLUMNS).orElse(likely ? extra : 0);
        int width = ramp.width() - count;
        if (width < 1) {
            throw Refusal.unusable("it has only " + ramp.width() + " columns", "Give fewer --reference-columns");
        }
        // Of the columns at each end, those that could be an ordinary border do not tell.
        int telling = Math.max(1, count - StatedReadout.USUAL_BORDER);
        if (count == 0 || !light.isLit() || light.isBlind(width, telling)) {
            return new Region(0, 0, width, ramp.height());
        }
        if (light.isBlind(count - telling, telling)) {
            return new Region(count, 0, width, ramp.height());
        }
        return new Region(0, 0, values.has(ReadOptions.REFERENCE_COLUMNS) ? width : ramp.width(), ramp.height());
    }

    private Settled<Region> active(Sampled ramp, Peers peers) {
        int width = peers.columns.width();
        int height = peers.columns.height();
        Optional<Region> given =
                values.find(ReadOptions.BORDER).map(border -> StatedReadout.inside(width, height, border));
        Optional<Settled<Region>> active = said(given, ramp.stored, peers, readout -> readout.active(width, height));
        if (active.isEmpty()) {
            active = peers.litPixels.map(region ->
                    new Settled<>(region, ramp.speaksForItself(peers) ? SettledBy.PIXELS : SettledBy.OTHER_RAMP));
        }
        int usual = Math.min(width, height) > 4 * StatedReadout.USUAL_BORDER ? StatedReadout.USUAL_BORDER : 0;
        Settled<Region> found =
                active.orElse(new Settled<>(StatedReadout.inside(width, height, usual), SettledBy.DEFAULT));
        Region inside = found.value.intersect(new Region(0, 0, width, height));
        if (inside.area() == 0) {
            throw Refusal.unusable(
                    "its reference border leaves none of its " + width + "x" + height + " pixels",
                    "Give a narrower --border");
        }
        return new Settled<>(inside, found.basis);
    }

    /** The times in an option are those of the frames after any reset read, unless they plainly include it. */
    private Timing timing(StoredRamp ramp) {
        int frames = ramp.frames().size();
        if (values.has(ReadOptions.GROUPS)) {
            int[] groups = values.get(ReadOptions.GROUPS);
            Limits.checked((long) groups[0] * frames, Limits.READS, "reads with these --groups");
            Timing timing = new Timing(
                    ReadPattern.groups(frames, groups[0], groups[1]), OptionalDouble.empty(), SettledBy.OPTION);
            return ramp.hasResetRead() ? timing.afterResetRead().first(frames) : timing;
        }
        if (!values.has(ReadOptions.READ_PATTERN)) {
            return ramp.timing().get();
        }
        ReadPattern given = values.get(ReadOptions.READ_PATTERN);
        Timing timing = new Timing(given, OptionalDouble.empty(), SettledBy.OPTION);
        if (ramp.hasResetRead()
                && given.reads(1)[0] > 0
                && sampled.stream().anyMatch(other -> other.stored.frames().size() > given.frames())) {
            timing = timing.afterResetRead();
        }
        if (timing.pattern().frames() < frames) {
            throw Refusal.unusable(
                    "it has " + frames + " frames, but --read-pattern lists " + given.frames(),
                    "List the reads of every frame");
        }
        return timing.first(frames);
    }
}
