package org.flatcorr.measure.bias;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.stream.IntStream;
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
    private final List<Used> exposures;

    /** For each exposure; none without two end lines. */
    private final List<ChannelOffsets> offsets;

    private final Pickup pickup;
    private final Set<String> unreferenced = new ConcurrentSkipListSet<>();

    /** Reference pixels are used if they are {@code wanted}. */
    public BiasRemoval(List<Used> exposures, boolean wanted, Tiling tiling, Digitizer digitizer, Workers workers) {
        this.wanted = wanted;
        this.digitizer = digitizer;
        this.exposures = exposures;
        references =
                ReferencePixels.of(exposures.get(0).ramp.geometry(), wanted).alive(exposures.get(0), digitizer);
        EndLines[] lines = new EndLines[references.endLines().length < 2 ? 0 : exposures.size()];
        workers.forEach(
                lines.length,
                (e, worker) -> lines[e] =
                        EndLines.read(exposures.get(e).ramp, exposures.get(e).frames, references, digitizer));
        offsets = ChannelOffsets.of(List.of(lines), references.geometry().channels());
        tilesMixChannels = tiling.panels().stream()
                .anyMatch(panel -> references.spansChannels(panel.area().region()));
        pickup = new Pickup(exposures, references, !offsets.isEmpty(), tiling, digitizer, workers);
    }

    @Override
    public OfBand start(Ramp ramp, int[] frames, Region band) {
        int exposure = IntStream.range(0, exposures.size())
                .filter(e -> exposures.get(e).ramp.equals(ramp))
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
            public void see(int place, Region strip, short[] rows) {
                bias.see(place, strip, rows, y -> digitizer.rows(ramp, frames[place], y, 1));
            }

            @Override
            public void clean(Panel panel, Cube cube) {
                if (references.exist() && !bias.clean(panel, cube)) {
                    unreferenced.add(ramp.name());
                }
                pickup.removeFrom(exposure, panel.area(), cube);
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

    /** To be asked once the pass is over, with the brightest flat's rate in DN per frame time. */
    public List<String> warnings(double flatRate) {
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
        ReferenceRise.warning(
                        exposures,
                        offsets.stream().map(ChannelOffsets::seen).toList(),
                        flatRate * digitizer.countsPerDn())
                .ifPresent(warnings::add);
        warnings.addAll(pickup.warnings(digitizer.countsPerDn()));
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
}
