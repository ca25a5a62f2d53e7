package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.ramp.RampFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.bias.BiasRemoval;
import org.flatcorr.measure.bias.DarkStepProbe;
import org.flatcorr.measure.bias.DarkSteps;
import org.flatcorr.measure.bias.Settling;
import org.flatcorr.measure.mask.MaskRecord;
import org.flatcorr.measure.mask.NoisyPixelProbe;
import org.flatcorr.measure.pairs.PairProbe;
import org.flatcorr.measure.paper.PaperProbe;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.paper.SlowNoise;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.measure.ramp.RampProbe;
import org.flatcorr.measure.tile.FirstFlats;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Pass;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.BiasSummary;
import org.flatcorr.result.section.MaskImage;

/**
 * Takes every statistic that a {@link Plan} needs. One dark is read first, for its noisy pixels. All else is
 * measured in one pass over the files. See docs/bias-and-masks.md.
 */
final class Measurement {
    /**
     * With this many darks, that one has no part in the noise statistics. A pixel that was quiet in it by chance would
     * count as quieter than it is.
     */
    private static final int DARKS_TO_SPARE = 3;

    private final Plan plan;
    private final OptionValues values;
    private final Tiling tiling;
    private final Workers workers;
    private final Progress progress;

    Measurement(Plan plan, OptionValues values, Tiling tiling, Workers workers, Progress progress) {
        this.plan = plan;
        this.values = values;
        this.tiling = tiling;
        this.workers = workers;
        this.progress = progress;
    }

    /** Reports progress as {@code stage}. */
    Measured take(String stage, TileSelection.Layout layout) {
        FramesRead frames = new FramesRead(plan.flats, plan.darks, plan.ramp, plan.paperPlan());
        BiasRemoval bias = new BiasRemoval(
                frames.used(), !values.get(AnalysisOptions.NO_REFERENCE), tiling, plan.digitizer, workers);
        Geometry geometry = plan.flats.get(0).geometry();
        PixelMask bad = plan.input.sound().mask();
        Masking given = masking(geometry, bad);
        Region measured = plan.ramp.isPresent() ? given.inner() : given.active();
        MaskRecord record = MaskRecord.of(geometry, measured.intersect(tiling.region()), bad);
        Masking masking = masking(geometry, record.beforeTheFlats());

        Optional<FrameRange> darkRange = frames.scouted();
        List<Ramp> scouts = frames.scouts();
        List<DarkSteps> darkSteps = new ArrayList<>();
        List<Ramp> darks = new ArrayList<>(plan.darks);
        if (darkRange.isPresent()) {
            darkSteps.addAll(scout(scouts.get(0), darkRange.get(), bias, given, record));
            if (darks.size() >= DARKS_TO_SPARE) {
                darks.remove(scouts.get(0));
            }
        }

        PassInput input = new PassInput(plan.flats, darks, tiling, plan.digitizer, bias);
        PassInput paired = new PassInput(plan.pairedFlats, darks, tiling, plan.digitizer, bias);
        Optional<RampProbe> ramp = plan.ramp.map(part -> new RampProbe(part, input, masking, layout.dropped(), record));
        Optional<PairProbe> pairs = plan.ramp.map(part -> new PairProbe(part, input, masking));
        Optional<PaperProbe> paper = plan.paperPlan()
                .map(part ->
                        new PaperProbe(part, paired, masking, ramp.isPresent() ? MaskRecord.NONE : record, progress));
        Optional<DarkStepProbe> steps = darkRange.map(
                range -> new DarkStepProbe(input, given, range, scouts.subList(1, scouts.size()), ramp.isPresent()));
        List<Probe> probes = Stream.of(
                        ramp, pairs, steps, paper.map(probe -> new FirstFlats(probe, plan.pairedFlats.size())))
                .<Probe>flatMap(Optional::stream)
                .toList();
        Pass.run(stage, input, probes, workers, progress);

        steps.ifPresent(probe -> darkSteps.addAll(probe.steps()));
        Settling settling = darkRange
                .map(range -> Settling.of(darkSteps, clock(plan.darks).slice(range)))
                .orElse(Settling.NONE);
        ReadPattern flatClock = clock(plan.flats);
        Optional<RampMeasurement> ofRamps = ramp.map(probe ->
                probe.measurement().less(settling, flatClock, plan.darks.isEmpty() ? flatClock : clock(plan.darks)));
        List<PaperStatistics> ofPaper = paper.map(probe -> less(probe.statistics(), settling, flatClock))
                .orElse(List.of());
        double settled = settling.meanRise(
                flatClock.time(frames.flats().first()),
                flatClock.time(frames.flats().last()));
        return new Measured(
                ofRamps,
                ofRamps.map(all -> RampFit.screen(all, pairs.orElseThrow().measurement(), layout)),
                ofPaper,
                List.of(new BiasSummary(bias.largestChannelDrift(), bias.largestOddDrift(), settled), record.image()),
                warnings(frames, bias, settling, record.image(), ofPaper));
    }

    /** Reads one dark: its noisy pixels go to {@code record}, and its steps are returned. */
    private List<DarkSteps> scout(Ramp dark, FrameRange range, BiasRemoval bias, Masking masking, MaskRecord record) {
        PassInput input = new PassInput(List.of(), List.of(dark), tiling, plan.digitizer, bias);
        DarkStepProbe steps = new DarkStepProbe(input, masking, range, List.of(dark), true);
        Probe noisy = new NoisyPixelProbe(input, range, masking, record);
        Pass.run("Looking for noisy pixels", input, List.of(steps, noisy), workers, progress);
        return steps.steps();
    }

    private static List<PaperStatistics> less(List<PaperStatistics> tiles, Settling settling, ReadPattern clock) {
        return IntStream.range(0, tiles.size())
                .mapToObj(t ->
                        tiles.get(t).less(span -> settling.rise(t, clock.time(span.from()), clock.time(span.to()))))
                .toList();
    }

    private List<String> warnings(
            FramesRead frames, BiasRemoval bias, Settling settling, MaskImage mask, List<PaperStatistics> ofPaper) {
        List<String> warnings =
                new ArrayList<>(bias.warnings(plan.input.checks().brightest().rate()));
        frames.scouted()
                .flatMap(range -> settling.warning(
                        clock(plan.darks).time(range.last()),
                        clock(plan.flats).time(frames.flats().last())))
                .ifPresent(warnings::add);
        if (frames.scouted().isEmpty()
                && !plan.darks.isEmpty()
                && frames.flats().count() >= 2 * Settling.MIN_FRAMES) {
            warnings.add(
                    "No dark has " + Settling.MIN_FRAMES + " of the frames used, so noisy pixels were not masked, and"
                            + " settling after the reset stays in beta. Take darks as long as the flats.");
        }
        mask.warning().ifPresent(warnings::add);
        // The quantiles of a dark cannot resolve so small a change in coarse values.
        plan.paper
                .filter(settings -> plan.digitizer.dither() == 1)
                .flatMap(settings -> SlowNoise.warning(ofPaper, settings.frames()))
                .ifPresent(warnings::add);
        return warnings;
    }

    private Masking masking(Geometry geometry, PixelMask bad) {
        return new Masking(geometry.active(), bad, values.get(MaskOptions.SPREAD), values.get(MaskOptions.JUMP_SIGMA));
    }

    private static ReadPattern clock(List<Ramp> ramps) {
        return Collections.max(ramps, Comparator.comparingInt(Ramp::frames)).pattern();
    }
}
