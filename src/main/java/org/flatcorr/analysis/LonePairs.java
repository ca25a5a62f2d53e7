package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.survey.LevelGroups;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;

/**
 * Pairs flats that are alone at their lamp levels, so that they give statistics too. The fixed pattern cancels only
 * between equal signals. So a flat half as bright is taken at every second frame, one two thirds as bright at every
 * third against every second, and so on. See "Lamp levels" in docs/ramp-fit.md.
 */
final class LonePairs {
    /** Longer strides cost frames, and are not worth a mismatch smaller than this. */
    private static final double GOOD_MATCH = 0.04;

    /**
     * Two flats, and their frames at equal signals.
     *
     * @param mismatch the fraction by which those signals still differ
     * @param signal the last of them, in DN
     */
    record Match(Comparison.Member brighter, Comparison.Member fainter, double mismatch, double signal) {
        private boolean sharesAFlatWith(Match other) {
            return IntStream.of(brighter.flat(), fainter.flat())
                    .anyMatch(flat -> flat == other.brighter.flat() || flat == other.fainter.flat());
        }
    }

    private final List<LightCurve> flats;
    private final ReadPattern sinceReset;

    private LonePairs(List<LightCurve> flats, ReadPattern sinceReset) {
        this.flats = flats;
        this.sinceReset = sinceReset;
    }

    /**
     * The pairs that match as well as the flats of one level must, those of the highest signal first. If nothing else
     * gives statistics, the best pair is taken however it matches.
     */
    static List<Match> of(List<LevelFlats> levels, List<LightCurve> flats, ReadPattern sinceReset) {
        LonePairs search = new LonePairs(flats, sinceReset);
        List<LevelFlats> lone =
                levels.stream().filter(level -> level.flats().size() == 1).toList();
        List<Match> possible = new ArrayList<>();
        for (int i = 0; i < lone.size(); i++) {
            for (LevelFlats fainter : lone.subList(i + 1, lone.size())) {
                search.match(lone.get(i), fainter).ifPresent(possible::add);
            }
        }
        possible.sort(Comparator.comparing((Match pair) -> pair.mismatch > GOOD_MATCH)
                .thenComparingDouble(pair -> -pair.signal));
        List<Match> chosen = new ArrayList<>();
        for (Match pair : possible) {
            if (pair.mismatch <= LevelGroups.TOLERANCE && chosen.stream().noneMatch(pair::sharesAFlatWith)) {
                chosen.add(pair);
            }
        }
        return chosen.isEmpty() && lone.size() == levels.size()
                ? possible.stream().min(Comparator.comparingDouble(Match::mismatch)).stream()
                        .toList()
                : chosen;
    }

    /** The shortest strides that match well, or else the best that leave enough frames. */
    private Optional<Match> match(LevelFlats brighter, LevelFlats fainter) {
        double signal = Math.min(lastSignal(brighter), lastSignal(fainter));
        double ratio = curve(brighter).rateUpTo(signal) / curve(fainter).rateUpTo(signal);
        List<Match> options = new ArrayList<>();
        stride(brighter, 1, fainter, 1, ratio).ifPresent(options::add);
        for (int n = 1; sinceReset.isEven() && n <= sinceReset.frames() / RampDesign.MIN_FRAMES; n++) {
            stride(brighter, n, fainter, Math.max(1, (int) Math.round(n * ratio)), ratio)
                    .ifPresent(options::add);
        }
        return options.stream()
                .filter(pair -> pair.mismatch <= GOOD_MATCH)
                .findFirst()
                .or(() -> options.stream().min(Comparator.comparingDouble(Match::mismatch)));
    }

    /** The frames at times n·k of the brighter flat and m·k of the fainter, for each k that both ranges hold. */
    private Optional<Match> stride(LevelFlats brighter, int n, LevelFlats fainter, int m, double ratio) {
        int resetFrame = n == m ? 0 : 1 - (int) Math.round(sinceReset.time(1));
        int[] ks = IntStream.rangeClosed(0, sinceReset.frames() - Math.min(0, resetFrame))
                .filter(k -> holds(brighter.range(), resetFrame + n * k) && holds(fainter.range(), resetFrame + m * k))
                .toArray();
        if (ks.length < RampDesign.MIN_FRAMES) {
            return Optional.empty();
        }
        int[] ofBrighter = Arrays.stream(ks).map(k -> resetFrame + n * k).toArray();
        int[] ofFainter = Arrays.stream(ks).map(k -> resetFrame + m * k).toArray();
        double slowness = (double) m / n;
        return Optional.of(new Match(
                new Comparison.Member(brighter.flats().get(0), ofBrighter, 1),
                new Comparison.Member(fainter.flats().get(0), ofFainter, slowness),
                Math.max(slowness / ratio, ratio / slowness) - 1,
                curve(brighter).signal(ofBrighter[ks.length - 1])));
    }

    private static boolean holds(FrameRange range, int frame) {
        return frame >= range.first() && frame <= range.last();
    }

    private double lastSignal(LevelFlats level) {
        return curve(level).signal(level.range().last());
    }

    private LightCurve curve(LevelFlats level) {
        return flats.get(level.flats().get(0));
    }
}
