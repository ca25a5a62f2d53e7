package org.flatcorr.measure.bias;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.measure.mask.Rails;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.ramp.Region;

/**
 * The bias of one exposure in one band. Each tile gets one level in each frame, since a level for each line would
 * print noise on it (Hirata &amp; Choi 2020, section 5.1). That is the level of the reference pixels beside it, plus
 * the offset of its channels from theirs. The offset of odd columns is taken off the pixels, in whole counts.
 * So is that of the channels if tiles hold several, since one level cannot follow them all.
 */
final class BandBias {
    /** Some of the reference pixels of the band, which follow each other. */
    private record Stretch(int from, int to) {}

    private final ReferencePixels references;
    private final Optional<ChannelOffsets> offsets;
    private final boolean tilesMixChannels;
    private final int[] frames;
    private final Region band;
    private final int[] edges;
    private final int[] channelAt;

    /** The reference pixels beside the band, by the frame's place in the list. */
    private final short[][] border;

    private final Map<Stretch, double[]> levels = new ConcurrentHashMap<>();

    BandBias(
            ReferencePixels references,
            Optional<ChannelOffsets> offsets,
            boolean tilesMixChannels,
            int[] frames,
            Region band) {
        this.tilesMixChannels = tilesMixChannels;
        this.references = references;
        this.offsets = offsets;
        this.frames = frames;
        this.band = band;
        border = new short[frames.length][];
        edges = references.channelEdges();
        channelAt = new int[edges[edges.length - 1]];
        for (int channel = 1; channel + 1 < edges.length; channel++) {
            Arrays.fill(channelAt, edges[channel], edges[channel + 1], channel);
        }
    }

    /** Keeps the reference pixels of one frame: from each strip's {@code rows}, or else from rows fetched by number. */
    void see(int place, Region strip, short[] rows, IntFunction<short[]> fetch) {
        int[] beside = references.beside();
        boolean columns = references.besideAreColumns();
        int above = strip.y() - band.y();
        if (above == 0) {
            border[place] = new short[(columns ? band.height() : strip.width()) * beside.length];
        } else if (!columns) {
            return;
        }
        for (int b = 0; b < beside.length; b++) {
            short[] source = columns ? rows : fetch.apply(beside[b]);
            for (int i = 0; i < (columns ? strip.height() : strip.width()); i++) {
                border[place][(above + i) * beside.length + b] = source[columns ? i * strip.width() + beside[b] : i];
            }
        }
    }

    /** Corrects a cube. It returns false if in some frame a tile had no defined reference pixel, and so got no level. */
    boolean clean(Panel panel, Cube cube) {
        boolean defined = true;
        for (int t = 0; t < panel.members().size(); t++) {
            Tile tile = panel.members().get(t).tile();
            double[] beside = levels.computeIfAbsent(stretch(tile.region()), this::levels);
            List<Tile.ChannelRun> runs = tile.runs();
            double level = 0;
            for (int k = 0; k < frames.length; k++) {
                defined &= Double.isFinite(beside[k]);
                level = Double.isFinite(beside[k]) ? beside[k] + ownOffset(runs, frames[k]) : level;
                if (cube.has(frames[k])) {
                    cube.referencesByTile()[t][frames[k]] = level;
                }
            }
        }
        if (offsets.isPresent()) {
            evenOut(panel.area(), cube);
        }
        return defined;
    }

    private Stretch stretch(Region tile) {
        int depth = references.beside().length;
        return references.besideAreColumns()
                ? new Stretch((tile.y() - band.y()) * depth, (tile.yEnd() - band.y()) * depth)
                : new Stretch(tile.x() * depth, tile.xEnd() * depth);
    }

    /** In each frame, what a stretch shows of the bias that all channels share. The end lines stand in if it is undefined. */
    private double[] levels(Stretch stretch) {
        return IntStream.range(0, frames.length)
                .mapToDouble(k -> {
                    double own = MeanChange.of(border[k], border[0], stretch.from, stretch.to)
                            .mean();
                    if (offsets.isEmpty()) {
                        return own;
                    }
                    EndLines seen = offsets.get().seen();
                    return Double.isFinite(own)
                            ? own - offsetOf(stretch, frames[k])
                            : seen.common(frames[k]) - seen.common(frames[0]);
                })
                .toArray();
    }

    /** The mean offset of the channels and columns that a stretch lies in. */
    private double offsetOf(Stretch stretch, int frame) {
        int depth = references.beside().length;
        IntStream positions = references.lineEnds().length > 0
                ? IntStream.of(references.lineEnds())
                : IntStream.range(stretch.from / depth, stretch.to / depth)
                        .map(i -> references.besideAreColumns() ? band.y() + i : i);
        return positions
                .mapToDouble(at -> offsets.orElseThrow().change(channelAt[at], at, frames[0], frame))
                .average()
                .orElse(0);
    }

    /** The mean offset that is left in a tile's pixels once they are evened out. */
    private double ownOffset(List<Tile.ChannelRun> runs, int frame) {
        if (offsets.isEmpty()) {
            return 0;
        }
        double sum = 0;
        int count = 0;
        for (Tile.ChannelRun run : runs) {
            for (int at = run.position(), end = at + run.length(); at < end; ) {
                int pixels = Math.min(end, edges[channelAt[at] + 1]) - at;
                // Within a channel, only even and odd places differ.
                int others = pixels / 2;
                sum += (pixels - others) * leftOver(at, frame) + (others > 0 ? others * leftOver(at + 1, frame) : 0);
                count += pixels;
                at += pixels;
            }
        }
        return sum / count;
    }

    private double leftOver(int position, int frame) {
        return offsets.orElseThrow().change(channelAt[position], position, frames[0], frame) - shift(position, frame);
    }

    /** The whole counts that are taken off the pixels at a place along the line. */
    private int shift(int position, int frame) {
        ChannelOffsets all = offsets.orElseThrow();
        int channel = channelAt[position];
        return (int) Math.round(position % 2 * all.oddChange(channel, frames[0], frame))
                + (tilesMixChannels ? (int) Math.round(all.channelChange(channel, frames[0], frame)) : 0);
    }

    /** Takes the shifts off a cube's pixels. */
    private void evenOut(Tile area, Cube cube) {
        List<Tile.ChannelRun> runs = area.runs();
        short[] line = new short[area.layout().stride()];
        short[] shifts = new short[0];
        short[] flags = shifts;
        for (int frame : frames) {
            int largest = cube.has(frame) ? shifts(runs, frame, line) : 0;
            if (largest > 0) {
                if (shifts.length == 0) {
                    shifts = new short[area.length()];
                    flags = new short[area.length()];
                }
                for (int start = 0; start < shifts.length; start += line.length) {
                    System.arraycopy(line, 0, shifts, start, line.length);
                }
                Rails.lower(cube.plane(frame), shifts, largest, flags);
            }
        }
    }

    /** Sets each cell of a line to its shift, and gives the largest magnitude. */
    private int shifts(List<Tile.ChannelRun> runs, int frame, short[] line) {
        int largest = 0;
        for (Tile.ChannelRun run : runs) {
            for (int i = 0; i < run.length(); i++) {
                int at = run.position() + i;
                int cell = run.cell() + i;
                line[cell] = i >= 2 && channelAt[at] == channelAt[at - 2] ? line[cell - 2] : (short) shift(at, frame);
                largest = Math.max(largest, Math.abs(line[cell]));
            }
        }
        return largest;
    }
}
