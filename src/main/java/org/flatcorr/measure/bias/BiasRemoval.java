package org.flatcorr.measure.bias;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.Cleaning;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** The {@link Cleaning} of a run's exposures, prepared from their end lines and a patch of their pixels. */
public final class BiasRemoval implements Cleaning {
    /** An exposure, and the frames of it that may be read. */
    public record Used(Ramp ramp, FrameRange frames, Role role) {}

    private final ReferencePixels references;
    private final boolean wanted;
    private final boolean tilesMixChannels;
    private final Digitizer digitizer;
    private final List<Ramp> ramps;

    /** For each exposure; none without two end lines. */
    private final List<ChannelOffsets> offsets;

    private final List<Tone> tones;
    private final Set<String> unreferenced = new ConcurrentSkipListSet<>();

    /** Reference pixels are used if they are {@code wanted}. */
    public BiasRemoval(List<Used> exposures, boolean wanted, Tiling tiling, Digitizer digitizer, Workers workers) {
        this.wanted = wanted;
        this.digitizer = digitizer;
        ramps = exposures.stream().map(Used::ramp).toList();
        references = ReferencePixels.of(ramps.get(0).geometry(), wanted);
        EndLines[] lines = new EndLines[references.endLines().length < 2 ? 0 : ramps.size()];
        workers.forEach(
                lines.length,
                (e, worker) -> lines[e] = EndLines.read(ramps.get(e), exposures.get(e).frames, references, digitizer));
        offsets = ChannelOffsets.of(List.of(lines), references.geometry().channels());
        tilesMixChannels = tiling.panels().stream()
                .anyMatch(panel -> references.spansChannels(panel.area().region()));
        tones = findTones(exposures, workers);
    }

    @Override
    public OfBand start(Ramp ramp, int[] frames, Region band) {
        int exposure = IntStream.range(0, ramps.size())
                .filter(e -> ramps.get(e).equals(ramp))
                .findFirst()
                .orElseThrow();
        BandBias bias = new BandBias(
                references,
                offsets.isEmpty() ? Optional.empty() : Optional.of(offsets.get(exposure)),
                tilesMixChannels,
                frames,
                band);
        return new OfBand() {
            @Override
            public void see(int place, short[] rows) {
                bias.see(place, rows, y -> digitizer.rows(ramp, frames[place], y, 1));
            }

            @Override
            public void clean(Panel panel, Cube cube) {
                if (references.exist() && !bias.clean(panel, cube)) {
                    unreferenced.add(ramp.name());
                }
                for (int k = 0; k < tones.size(); k++) {
                    if (tones.get(k).isSteady()) {
                        tones.get(k).removeFrom(panel.area(), cube, exposure * tones.size() + k);
                    }
                }
            }
        };
    }

    /** The largest change of a channel's bias against the others that was taken out, in DN. */
    public double largestChannelDrift() {
        return largestRange(ChannelOffsets::channels);
    }

    /** The same for odd against even columns. */
    public double largestOddDrift() {
        return largestRange(ChannelOffsets::odd);
    }

    /** To be asked once the pass is over. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (wanted && !references.exist()) {
            warnings.add(
                    "The array has no reference pixels, so any drift of the bias stays in the mean ramp, and in beta.");
        }
        if (!unreferenced.isEmpty()) {
            warnings.add(Text.format(
                    "The reference pixels are undefined, or at the converter's limit, in frames of %s. Any drift of the"
                            + " bias there stays in the mean ramp, and in beta. Use the raw files, or give"
                            + " --no-reference if the bias was already taken out.",
                    String.join(", ", unreferenced)));
        }
        for (Tone tone : tones) {
            warnings.add(Text.format(
                    "There is periodic pickup that changes by about %.1f DN between reads, with a period of %.1f pixels along the line. %s Look for"
                            + " its source: a ground loop, a cooler or a switching supply.",
                    tone.amplitude() / digitizer.countsPerDn(),
                    tone.period(),
                    tone.isSteady()
                            ? "It was fitted and taken out in each frame and channel."
                            : "Its phase wanders from line to line, so it could not be taken out, and it biases the IPC"
                                    + " and the kernel."));
        }
        return warnings;
    }

    private double largestRange(Function<ChannelOffsets, double[][]> table) {
        return offsets.stream()
                        .flatMap(exposure -> Arrays.stream(table.apply(exposure)))
                        .map(series -> Arrays.stream(series).summaryStatistics())
                        .mapToDouble(all -> all.getMax() - all.getMin())
                        .max()
                        .orElse(0)
                / digitizer.countsPerDn();
    }

    /** The tones of the first dark, and any others of the first flat, as from the lamp's supply. */
    private List<Tone> findTones(List<Used> exposures, Workers workers) {
        List<Used> searched = Stream.of(Role.DARK, Role.FLAT)
                .flatMap(role ->
                        exposures.stream().filter(used -> used.role == role).limit(1))
                .toList();
        List<List<Tone>> each = new ArrayList<>(Collections.nCopies(searched.size(), List.of()));
        workers.forEach(searched.size(), (e, worker) -> {
            Used used = searched.get(e);
            each.set(e, ToneSearch.in(used.ramp, used.frames, used.role == Role.FLAT, references, digitizer));
        });
        List<Tone> found = new ArrayList<>();
        each.stream()
                .flatMap(List::stream)
                // End lines take a steady offset of the odd columns out. A wandering one is HxRG noise, which darks
                // show.
                .filter(tone -> !tone.alternates() || (tone.isSteady() && offsets.isEmpty()))
                .filter(tone -> found.stream().noneMatch(tone::isLike))
                .forEachOrdered(found::add);
        return found;
    }
}
