package org.flatcorr.measure.bias;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.measure.tile.Tiling;

/** The tones of a run's exposures, and their removal. */
final class Pickup {
    /** By exposure: its own tones, and those of the others, which may hide in its noise. */
    private final List<List<Tone>> tones;

    private final List<Tone> distinct;

    /** Whether the tiles are so small that a tone is left in most of their pixels. */
    private final boolean tilesTooSmall;

    /**
     * Searches every exposure, each in another channel.
     *
     * @param evenedOut whether the offsets of odd columns are taken out by other means
     */
    Pickup(
            List<BiasRemoval.Used> exposures,
            ReferencePixels references,
            boolean evenedOut,
            Tiling tiling,
            Digitizer digitizer,
            Workers workers) {
        List<List<Tone>> own = new ArrayList<>(Collections.nCopies(exposures.size(), List.of()));
        workers.forEach(
                exposures.size(),
                (e, worker) -> own.set(
                        e,
                        ToneSearch.in(exposures.get(e), e, references, digitizer).stream()
                                // Odd columns whose offset wanders are part of any HxRG's noise.
                                .filter(tone -> !tone.alternates() || (tone.isSteady() && !evenedOut))
                                .toList()));
        // The darks come last, and show a tone best.
        distinct = distinct(IntStream.range(0, own.size()).boxed().flatMap(e -> own.get(own.size() - 1 - e).stream()));
        tones = own.stream()
                .map(some -> distinct(Stream.concat(some.stream(), distinct.stream())))
                .toList();
        Tile typical = tiling.panels().get(tiling.panels().size() / 2).area();
        tilesTooSmall = typical.runs().stream().noneMatch(run -> Tone.fits(typical, run));
    }

    void removeFrom(int exposure, Tile area, Cube cube) {
        List<Tone> own = tones.get(exposure);
        for (int k = 0; k < own.size(); k++) {
            if (own.get(k).isSteady()) {
                own.get(k).removeFrom(area, cube, exposure * own.size() + k);
            }
        }
    }

    List<String> warnings(double countsPerDn) {
        return distinct.stream()
                .map(tone -> Text.format(
                        "There is periodic pickup that changes by about %.1f DN between reads, with a period of %.1f"
                                + " pixels along the line. %s Look for its source: a ground loop, a cooler or a"
                                + " switching supply.",
                        tone.amplitude() / countsPerDn, tone.period(), outcome(tone)))
                .toList();
    }

    private String outcome(Tone tone) {
        if (tones.stream().flatMap(List::stream).anyMatch(other -> other.isLike(tone) && !other.isSteady())) {
            return "Its phase wanders from line to line, so it could not be taken out, and it biases the IPC and the kernel.";
        }
        return tilesTooSmall
                ? "The super-pixels or the channels are too small to take it out, so it biases the IPC and the kernel."
                : "It was fitted and taken out in each frame and channel.";
    }

    /** The first of each kind. */
    private static List<Tone> distinct(Stream<Tone> all) {
        List<Tone> found = new ArrayList<>();
        all.forEachOrdered(tone -> {
            if (found.stream().noneMatch(tone::isLike)) {
                found.add(tone);
            }
        });
        return found;
    }
}
