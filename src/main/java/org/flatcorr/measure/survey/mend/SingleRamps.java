package org.flatcorr.measure.survey.mend;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.survey.DarkLight;
import org.flatcorr.measure.survey.FrameAudit;
import org.flatcorr.measure.survey.FrameFault;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * The checks of {@link Mending} for a command that takes each exposure by itself. A fault costs only the frames that it
 * spoils, and the exposures may differ in their read patterns. They are checked in batches whose samples are then let go,
 * so hundreds of them take no more memory than a few.
 *
 * @param resetFrame from which time is counted
 */
public record SingleRamps(List<CheckedRamp> flats, List<CheckedRamp> darks, double resetFrame) {
    /** The most flats, and the most darks, whose samples are held at once. */
    private static final int BATCH = 16;

    /** The rate is taken over this share of the rise, where the response is still nearly straight. */
    private static final double EARLY = 0.25;

    /** More pixels than this share at a rail are no hot ones. */
    private static final double RAILING = 0.05;

    /** Frames are judged row by row. In shorter rows a few pixels would decide, so all frames are then taken for sound. */
    private static final int NARROWEST = 8;

    /** Checks the pixels of {@code region}. Exposures without two sound frames are left out. */
    public static SingleRamps of(
            Exposures given, Region region, OptionalDouble reset, Notices notices, Workers workers, Progress progress) {
        InputChecks.checkOneArray(given);
        int batches = (Math.max(given.flats().size(), given.darks().size()) + BATCH - 1) / BATCH;
        boolean judged = region.width() >= NARROWEST;
        List<CheckedRamp> flats = new ArrayList<>();
        List<CheckedRamp> darks = new ArrayList<>();
        List<LightCurve> brightest = List.of();
        List<LightCurve> soundDarks = List.of();
        for (int batch = 0; batch < batches; batch++) {
            progress.report("Checking the exposures", (double) batch / batches);
            List<LightCurve> lit = curves(share(given.flats(), batch, batches), region, workers, progress);
            List<LightCurve> unlit = curves(share(given.darks(), batch, batches), region, workers, progress);
            new InputChecks(lit, unlit).checkUnits();
            int first = ReadPattern.firstFrameFrom(
                    reset.orElseGet(() -> ResetChoice.stated(lit).orElse(1)));
            Arrangement ramps = Arrangement.of(from(lit, first), from(unlit, first), notices);
            if (batch < given.flats().size()) {
                List<FrameAudit> audits = FrameAudit.ofFlats(ramps.flats());
                audits.forEach(audit -> kept(audit, judged, notices).ifPresent(flats::add));
                brightest = Stream.concat(brightest.stream(), faultless(audits))
                        .sorted(Comparator.comparingDouble(flat -> -flat.rate()))
                        .limit(BATCH)
                        .toList();
            }
            if (batch < given.darks().size()) {
                List<FrameAudit> audits =
                        ramps.darks().stream().map(FrameAudit::of).toList();
                audits.forEach(audit -> kept(audit, judged, notices).ifPresent(darks::add));
                soundDarks = soundDarks.isEmpty() ? faultless(audits).toList() : soundDarks;
            }
        }
        // The warnings about the reset concern the gain. The note says which frame was taken, and why.
        double resetFrame = brightest.isEmpty()
                ? reset.orElse(1)
                : new ResetChoice(brightest, soundDarks, reset).settle(new Notices(warning -> {}, notices.notes()));
        return new SingleRamps(List.copyOf(flats), List.copyOf(darks), resetFrame);
    }

    /** A batch's share of the ramps. If none is left for it, it borrows the first to judge the other kind by. */
    private static List<Ramp> share(List<Ramp> ramps, int batch, int batches) {
        int parts = Math.min(batches, ramps.size());
        return batch < parts
                ? ramps.subList(batch * ramps.size() / parts, (batch + 1) * ramps.size() / parts)
                : ramps.stream().limit(1).toList();
    }

    private static List<LightCurve> curves(List<Ramp> ramps, Region region, Workers workers, Progress progress) {
        LightCurve[] curves = new LightCurve[ramps.size()];
        workers.forEach(
                curves.length,
                (i, worker) -> curves[i] = new LightCurve(RampSample.of(ramps.get(i), region, progress)));
        return List.of(curves);
    }

    private static List<LightCurve> from(List<LightCurve> curves, int first) {
        return curves.stream().map(curve -> RampViews.from(curve, first)).toList();
    }

    private static Stream<LightCurve> faultless(List<FrameAudit> audits) {
        return audits.stream().filter(audit -> audit.faults().isEmpty()).map(FrameAudit::curve);
    }

    /**
     * The frame from which many pixels stay at a rail; one past the last if there is none. Later frames cannot be judged as a
     * whole, least of all where saturation is stored as 0.
     */
    private static int railingFrom(RampSample sample) {
        int frame = sample.ramp().frames();
        while (frame >= 1 && sample.railed(frame, Digitizer.PLAIN) > RAILING) {
            frame--;
        }
        // Pixels that are at a rail from the start are stuck, and do not fill up.
        return frame < 1 ? sample.ramp().frames() + 1 : frame + 1;
    }

    private static Optional<CheckedRamp> kept(FrameAudit audit, boolean judged, Notices notices) {
        LightCurve curve = audit.curve();
        Ramp ramp = curve.ramp();
        int railing = railingFrom(curve.sample());
        List<FrameFault> faults = audit.faults().stream()
                .filter(fault -> judged && fault.first() <= railing)
                .toList();
        boolean soundToRails = railing <= ramp.frames() && !Double.isNaN(audit.delay(railing));
        IntToDoubleFunction delay = frame -> !judged ? 0 : audit.delay(soundToRails ? Math.min(frame, railing) : frame);
        int[] frames = IntStream.rangeClosed(
                        judged ? audit.start() : curve.sample().first(), ramp.frames())
                .filter(frame -> !Double.isNaN(delay.applyAsDouble(frame)))
                .toArray();
        if (!faults.isEmpty()) {
            notices.warn("In " + ramp.name() + ", " + FrameFault.words(faults) + ". "
                    + (frames.length < 2 ? "That exposure is left out." : "Its sound frames are used.")
                    + FrameFault.remedies(faults));
        }
        if (frames.length < 2) {
            return Optional.empty();
        }
        ReadPattern reads = ReadPattern.of(IntStream.of(frames)
                .mapToObj(frame -> DoubleStream.of(ramp.pattern().reads(frame))
                        .map(read -> read + delay.applyAsDouble(frame))
                        .toArray())
                .toArray(double[][]::new));
        // A faint flat's median step is a whole number, and its rise is more precise. A fault would spoil that.
        double rate = faults.isEmpty() ? curve.rateUpTo(EARLY * curve.rise()) : curve.rate();
        return Optional.of(
                new CheckedRamp(ramp, Double.isNaN(rate) ? curve.rate() : rate, DarkLight.of(curve), frames, reads));
    }
}
