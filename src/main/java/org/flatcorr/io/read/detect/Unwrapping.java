package org.flatcorr.io.read.detect;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.ShiftedFrame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.Storage;

/**
 * Mends ramps whose values wrap around 16 bits: unsigned ones stored as signed, the reverse, and those that overflow. The
 * 65536 values form a circle, and the mend is to start the scale at a place on it that no pixel passes.
 */
final class Unwrapping {
    private static final int HALF = WrapTrace.TURN / 2;

    /** The circle is searched for a free place in arcs of this many DN. */
    private static final int ARC = 256;

    private static final int ARCS = WrapTrace.TURN / ARC;

    private final List<StoredRamp> ramps;
    private final Storage storage;

    private record Traced(int index, boolean signed, WrapTrace trace) {
        boolean wraps() {
            return trace.firstWrap().isPresent() || (signed && trace.isShorterUnsigned());
        }
    }

    private Unwrapping(List<StoredRamp> ramps, Storage storage) {
        this.ramps = new ArrayList<>(ramps);
        this.storage = storage;
    }

    /** The same ramps in order. Those stored like one that wraps are moved with it, so that darks keep the flats' bias. */
    static List<StoredRamp> of(List<StoredRamp> ramps, Storage storage) {
        Map<String, List<Traced>> storedAlike = new LinkedHashMap<>();
        for (int i = 0; i < ramps.size(); i++) {
            storage.progress().checkCancelled();
            StoredRamp ramp = ramps.get(i);
            try {
                Traced traced = new Traced(i, isSigned(ramp), new WrapTrace(ramp, storage));
                storedAlike
                        .computeIfAbsent(ramp.size() + traced.signed, unused -> new ArrayList<>())
                        .add(traced);
            } catch (InputException ignored) {
                // Damage is met again when the ramp is sampled or analysed, and refused there.
            }
        }
        Unwrapping all = new Unwrapping(ramps, storage);
        storedAlike.values().forEach(all::mend);
        return all.ramps;
    }

    private void mend(List<Traced> alike) {
        List<Traced> wrapping = alike.stream().filter(Traced::wraps).toList();
        if (wrapping.isEmpty()) {
            return;
        }
        OptionalInt forAll = start(alike, 0, HALF, freePlace(alike));
        // One file of the wrong signedness among sound ones is mended alone.
        OptionalInt forSome = start(wrapping, 0, HALF);
        if (forAll.isPresent() && (forSome.isEmpty() || forSome.equals(forAll))) {
            alike.forEach(traced -> shift(traced.index, forAll.getAsInt()));
        } else if (forSome.isPresent()) {
            wrapping.forEach(traced -> shift(traced.index, forSome.getAsInt()));
        } else {
            wrapping.forEach(traced -> traced.trace.firstWrap().ifPresent(frame -> warnOfWrap(traced.index, frame)));
        }
    }

    /** The first of the places at which the scale can start without a wrap in any of the ramps. */
    private static OptionalInt start(List<Traced> ramps, int... places) {
        return IntStream.of(places)
                .filter(place -> ramps.stream().noneMatch(traced -> traced.trace.wrapsFrom(place)))
                .findFirst();
    }

    /** The middle of the longest stretch of the circle on which no value lies. */
    private static int freePlace(List<Traced> ramps) {
        BitSet taken = new BitSet();
        for (Traced traced : ramps) {
            traced.trace.forEachValue(value -> {
                int arc = Math.floorMod((int) Math.floor(value / ARC), ARCS);
                taken.set(arc);
                taken.set(arc + ARCS);
            });
        }
        int longest = 0;
        int middle = 0;
        for (int arc = taken.nextSetBit(0); arc < ARCS; arc = taken.nextSetBit(arc + 1)) {
            int length = taken.nextSetBit(arc + 1) - arc;
            if (length > longest) {
                longest = length;
                middle = (arc * ARC + (length + 1) * ARC / 2) % WrapTrace.TURN;
            }
        }
        return middle;
    }

    private void shift(int index, int start) {
        StoredRamp ramp = ramps.get(index);
        String reason = start > 0
                ? "its values wrap around the ends of 16 bits, from an overflow or a wrong BZERO, and are read less "
                        + start + ", modulo 65536, which runs smoothly"
                : "declared as signed 16-bit integers, but read as unsigned ones, since the values wrap around at 32767";
        storage.warnings().add(ramp.name(), reason);
        ramps.set(
                index,
                ramp.withFrames(ramp.frames().stream()
                        .map(frame -> shifted(frame, start))
                        .toList()));
    }

    private static Frame shifted(Frame frame, int start) {
        Frame unsigned = frame.asUnsigned().orElse(frame);
        return start == 0 && unsigned.isUnsigned16() ? unsigned : new ShiftedFrame(unsigned, start);
    }

    private void warnOfWrap(int index, int frame) {
        storage.warnings()
                .add(
                        ramps.get(index).name(),
                        "its values wrap around the ends of 16 bits by frame "
                                + frame
                                + ", and span too much to be put back. End --range before that frame");
    }

    private static boolean isSigned(StoredRamp ramp) {
        return ramp.frames().get(0).asUnsigned().isPresent();
    }
}
