package org.flatcorr.measure.reset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * Finds when an exposure's pixels were reset, by how much, and on what grid.
 *
 * <p>Hot pixels and cosmic rays make peaks in the difference of two frames too, and may be more and higher. A site
 * differs from them in having a peak like itself one period away in its row, and another in its column. No phase is
 * assumed, so the grid may be shifted or mirrored from one part of the array to the next.
 */
public final class LatticeSearch {
    /** The pixels of the first sample, and of the largest. */
    private static final int FIRST_SAMPLE = 1 << 17;

    private static final int LARGEST_SAMPLE = 1 << 21;

    private static final double PEAK_SIGMA = 5;

    /** So many sites give the step and the noise. */
    private static final int ENOUGH = 512;

    /** Peaks are alike if their heights are within this factor. */
    private static final double ALIKE = 1.5;

    /** Of the peaks that follow in a line, so many are searched for a like one. */
    private static final int LOOK_AHEAD = 16;

    /** A grid has at least 2×2 sites, and this many times more than random peaks would make. */
    private static final int FEWEST = 4;

    private static final double ABOVE_CHANCE = 5;

    /** A reset within a frame that averages reads shows in two differences. One with this share of the other is part of it. */
    private static final double PART_OF_STEP = 0.05;

    /** Noise does not put this share of the sites, and at least 5, on the very same highest value. */
    private static final double CLIPPED = 0.1;

    private record GridPeak(int x, int y, float height) {}

    private final Ramp ramp;
    private final StepImage image = new StepImage();

    private LatticeSearch(Ramp ramp) {
        this.ramp = ramp;
    }

    /** The grid of the exposure's largest step within {@code region}, if it has any. */
    public static Optional<ResetLattice> find(Ramp ramp, Region region, Progress progress) {
        LatticeSearch search = new LatticeSearch(ramp);
        for (Region sample : samples(region)) {
            Optional<ResetLattice> found = search.largestStep(sample, progress);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Bands of rows to try in turn: ever higher ones in the middle, and then those that cover the region. */
    private static Set<Region> samples(Region region) {
        Set<Region> samples = new LinkedHashSet<>();
        int rows = 0;
        for (int pixels = FIRST_SAMPLE; pixels <= LARGEST_SAMPLE; pixels *= 4) {
            rows = Math.min(region.height(), Math.max(1, pixels / region.width()));
            samples.add(new Region(region.x(), region.y() + (region.height() - rows) / 2, region.width(), rows));
        }
        for (int y = region.y(); y < region.yEnd(); y += rows) {
            samples.add(new Region(region.x(), Math.min(y, region.yEnd() - rows), region.width(), rows));
        }
        return samples;
    }

    private Optional<ResetLattice> largestStep(Region sample, Progress progress) {
        double[] steps = new double[ramp.frames() + 1];
        Optional<ResetLattice> best = Optional.empty();
        int largest = 0;
        for (int frame = 1; frame < ramp.frames(); frame++) {
            progress.checkCancelled();
            Optional<ResetLattice> found = between(new FrameRange(frame, frame + 1), sample);
            steps[frame] = found.map(ResetLattice::step).orElse(0.0);
            if (Math.abs(steps[frame]) > Math.abs(steps[largest])) {
                largest = frame;
                best = found;
            }
        }
        if (best.isEmpty()) {
            return best;
        }
        int first = steps[largest - 1] / steps[largest] > PART_OF_STEP ? largest - 1 : largest;
        int last = steps[largest + 1] / steps[largest] > PART_OF_STEP ? largest + 2 : largest + 1;
        return last - first == 1 ? best : between(new FrameRange(first, last), sample);
    }

    private Optional<ResetLattice> between(FrameRange frames, Region sample) {
        image.read(ramp, frames, sample, 1);
        List<GridPeak> peaks = peaks();
        List<GridPeak> byColumn = new ArrayList<>(peaks.size());
        peaks.forEach(peak -> byColumn.add(new GridPeak(peak.y, peak.x, peak.height)));
        byColumn.sort(Comparator.comparingInt(GridPeak::y));
        int periodX = commonestGap(peaks, sample.width());
        int periodY = commonestGap(byColumn, sample.height());
        if (periodX == 0 || periodY == 0) {
            return Optional.empty();
        }
        List<GridPeak> sites = peaks.stream()
                .filter(peak -> (hasLike(peak, periodX, 0) || hasLike(peak, -periodX, 0))
                        && (hasLike(peak, 0, periodY) || hasLike(peak, 0, -periodY)))
                .toList();
        double byChance = peaks.size() * Math.pow(2.0 * peaks.size() / sample.area(), 2);
        if (sites.size() < Math.floor(FEWEST + ABOVE_CHANCE * byChance)) {
            return Optional.empty();
        }
        int count = Math.min(ENOUGH, sites.size());
        return Optional.of(lattice(
                frames,
                IntStream.range(0, count)
                        .mapToObj(i -> sites.get((int) ((long) i * sites.size() / count)))
                        .toList(),
                periodX,
                periodY));
    }

    private ResetLattice lattice(FrameRange frames, List<GridPeak> sites, int periodX, int periodY) {
        double step = Spread.of(sites.stream().mapToDouble(GridPeak::height).toArray())
                .median();
        double noise = noise(sites, periodX, periodY);
        return new ResetLattice(
                frames,
                periodX,
                periodY,
                commonestPhase(sites, GridPeak::x, periodX),
                commonestPhase(sites, GridPeak::y, periodY),
                step,
                Double.isNaN(noise) ? image.contrastNoise() : noise,
                noise > 1 ? ceiling(sites, Math.signum(step)) : Double.NaN);
    }

    /** Peaks of either sign, row after row. */
    private List<GridPeak> peaks() {
        Region area = image.area();
        float threshold = (float) (PEAK_SIGMA * image.contrastNoise());
        List<GridPeak> peaks = new ArrayList<>();
        int[] columns = new int[area.width()];
        for (int y = area.y(); y < area.yEnd(); y++) {
            int count = image.extremes(y, threshold, columns);
            for (int i = 0; i < count; i++) {
                peaks.add(new GridPeak(columns[i], y, image.contrast(image.index(columns[i], y))));
            }
        }
        return peaks;
    }

    /** The commonest distance from a peak to the next like one in its row; 0 if there is none. */
    private static int commonestGap(List<GridPeak> peaks, int length) {
        int[] votes = new int[length];
        for (int i = 0; i < peaks.size(); i++) {
            GridPeak peak = peaks.get(i);
            for (int j = i + 1; j < Math.min(peaks.size(), i + 1 + LOOK_AHEAD) && peaks.get(j).y == peak.y; j++) {
                if (areAlike(peak.height, peaks.get(j).height)) {
                    votes[peaks.get(j).x - peak.x]++;
                    break;
                }
            }
        }
        return winner(votes);
    }

    private static int commonestPhase(List<GridPeak> sites, ToIntFunction<GridPeak> place, int period) {
        int[] votes = new int[period];
        sites.forEach(site -> votes[place.applyAsInt(site) % period]++);
        return winner(votes);
    }

    private static int winner(int[] votes) {
        int best = 0;
        for (int i = 1; i < votes.length; i++) {
            best = votes[i] > votes[best] ? i : best;
        }
        return best;
    }

    private boolean hasLike(GridPeak peak, int dx, int dy) {
        return image.area().contains(peak.x + dx, peak.y + dy)
                && areAlike(peak.height, image.contrast(image.index(peak.x + dx, peak.y + dy)));
    }

    private static boolean areAlike(float one, float other) {
        return one / other < ALIKE && other / one < ALIKE && one / other > 0;
    }

    private double ceiling(List<GridPeak> sites, double sign) {
        double[] ends = sites.stream()
                .mapToDouble(site -> sign * image.end(site.x, site.y))
                .toArray();
        double highest = Arrays.stream(ends).max().orElseThrow();
        long there = Arrays.stream(ends).filter(end -> end == highest).count();
        return there > FEWEST && there >= CLIPPED * ends.length ? sign * highest : Double.NaN;
    }

    /** From pairs of pixels in one row, half a period to either side of the sites. */
    private double noise(List<GridPeak> sites, int periodX, int periodY) {
        int aside = Math.min(periodX / 2, StepImage.RIM);
        int rows = Math.min(periodY, StepImage.RIM);
        float[] differences = new float[sites.size() * rows];
        for (int i = 0; i < differences.length; i++) {
            int middle = image.index(sites.get(i / rows).x, sites.get(i / rows).y + i % rows);
            differences[i] = image.at(middle + aside) - image.at(middle - aside);
        }
        return new RobustNoise().sigma(differences, differences.length, 0.5) / Math.sqrt(2);
    }
}
