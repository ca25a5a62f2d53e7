package org.flatcorr.analysis.noise;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.imglib2.view.Views;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.bias.BiasRemoval;
import org.flatcorr.measure.bias.ReferencePixels;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.PixelSums;
import org.flatcorr.measure.survey.DarkLight;
import org.flatcorr.measure.survey.FrameAudit;
import org.flatcorr.measure.survey.FrameFault;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Wording;

/** Checks the darks on a sample of their pixels, and chooses the frames and the darks to measure. */
final class DarkChoice {
    /** A line, white noise and a random walk take four frames to tell apart. */
    private static final int FEWEST_FRAMES = 4;

    /** A cooled detector's dark current is far below this, in DN per frame time, and the faintest flats are above it. */
    private static final double LIT = 50;

    /** A dark is lit if it gains this many DN per frame time more than the others, a quarter more, and 5σ more. */
    private static final double LEAK = 1;

    private static final double LEAK_SHARE = 0.25;
    private static final double SIGMAS = 5;

    /** Frames are judged row by row. In shorter rows a few pixels' noise would pass for a fault. */
    private static final int NARROWEST = 8;

    private final OptionValues values;
    private final Consumer<String> warn;
    private final double resetFrame;
    private final FrameRange frames;
    private final ReadPattern pattern;

    DarkChoice(List<Ramp> darks, OptionValues values, Consumer<String> warn) {
        this.values = values;
        this.warn = warn;
        checkNumber(darks);
        InputChecks.checkAlike(new Exposures(darks, List.of(), PixelMask.NONE));
        Ramp shortest = Ramp.shortest(darks);
        pattern = shortest.pattern();
        resetFrame = values.find(NoiseOptions.RESET_FRAME)
                .orElseGet(() -> shortest.stated().reset().stream()
                        .map(pattern::resetFrameAt)
                        .findFirst()
                        .orElse(1));
        frames = frames(shortest);
        if (!values.has(NoiseOptions.RANGE) && darks.stream().anyMatch(dark -> dark.frames() > shortest.frames())) {
            warn.accept("The darks differ in length. Only the first " + shortest.frames() + " frames of each are used,"
                    + " which is all that " + shortest.name() + " has.");
        }
    }

    private static void checkNumber(List<Ramp> darks) {
        if (darks.size() < 2) {
            throw new InputException(
                    (darks.isEmpty() ? "There is no dark" : darks.get(0).name() + " is the only dark")
                            + ". At least two darks are needed, since only their difference tells noise from a fixed pattern."
                            + " If a file holds several ramps, give --ramp-length.");
        }
        if (darks.size() > PixelSums.MOST_DARKS) {
            throw new InputException(
                    "There are " + darks.size() + " darks. Give at most " + PixelSums.MOST_DARKS + ".");
        }
    }

    private FrameRange frames(Ramp shortest) {
        int afterReset = ReadPattern.firstFrameFrom(resetFrame);
        Optional<FrameRange> given = values.find(NoiseOptions.RANGE);
        int first = given.map(FrameRange::first).orElse(afterReset);
        int last = given.map(FrameRange::last).orElse(shortest.frames());
        if (first < afterReset || last > shortest.frames()) {
            throw new OptionException(
                    NoiseOptions.RANGE,
                    "Option range takes frames " + first + " to " + last + ", but those of " + shortest.name()
                            + " run from " + afterReset + ", after the reset, to " + shortest.frames()
                            + ". Give a range within those.");
        }
        if (last - first + 1 < FEWEST_FRAMES) {
            throw new InputException("Only " + Wording.count(Math.max(0, last - first + 1), "frame") + " of "
                    + shortest.name() + " can be used, and the noise takes at least " + FEWEST_FRAMES
                    + ". Give longer darks, or check --range and --reset-frame.");
        }
        return new FrameRange(first, last);
    }

    double resetFrame() {
        return resetFrame;
    }

    FrameRange frames() {
        return frames;
    }

    /** The darks without those that have a bad frame or light. */
    DarkSet sound(List<Ramp> darks, Workers workers, Progress progress) {
        Geometry geometry = darks.get(0).geometry();
        LightCurve[] sampled = new LightCurve[darks.size()];
        workers.forEach(sampled.length, (i, worker) -> {
            Ramp used = upTo(darks.get(i), frames.last());
            sampled[i] = new LightCurve(
                    RampSample.of(used, geometry.active(), progress).from(frames.first()));
        });
        new InputChecks(List.of(sampled), List.of()).checkDistinct();
        List<LightCurve> unlit = values.get(NoiseOptions.ALLOW_LIGHT) ? List.of(sampled) : unlit(List.of(sampled));
        List<LightCurve> kept = geometry.active().width() < NARROWEST ? unlit : withoutFaults(unlit);
        LightCurve first = kept.get(0);
        List<Ramp> chosen = kept.stream()
                .map(curve -> darks.get(List.of(sampled).indexOf(curve)))
                .toList();
        // Whole numbers with little noise do not show their step.
        double quantum = Math.max(first.quantum(), first.sample().isInteger() ? 1 : 0);
        ReferencePixels references = ReferencePixels.of(geometry, true)
                .alive(
                        new BiasRemoval.Used(chosen.get(0), frames, Role.DARK),
                        RampSample.digitizer(List.of(first.sample())));
        return new DarkSet(chosen, frames, pattern.sinceReset(resetFrame).slice(frames), quantum, references);
    }

    private static Ramp upTo(Ramp ramp, int last) {
        Geometry geometry = ramp.geometry();
        return new Ramp(
                ramp.name(),
                ramp.layout(),
                geometry,
                ramp.pattern().slice(1, last),
                ramp.frameTime(),
                ramp.polarity(),
                ramp.stated(),
                Views.interval(
                        ramp.pixels(), new long[3], new long[] {geometry.width() - 1, geometry.height() - 1, last - 1
                        }));
    }

    private List<LightCurve> unlit(List<LightCurve> darks) {
        List<DarkLight> lights = darks.stream().map(DarkLight::of).toList();
        // A flat may be saturated in the half that DarkLight judges. The polarity may still be in doubt.
        double[] rates = IntStream.range(0, darks.size())
                .mapToDouble(
                        i -> darks.get(i).rate() > LIT + SIGMAS * darks.get(i).noise()
                                ? darks.get(i).rate()
                                : Math.abs(lights.get(i).rate()))
                .toArray();
        double[] dim = Arrays.stream(rates).filter(rate -> rate <= LIT).sorted().toArray();
        if (dim.length == 0) {
            throw new InputException(Text.format(
                    "The darks have light in them: %s gains %.0f DN per frame, and none gains under %.0f. Give exposures"
                            + " taken in the dark, or --allow-light if this is the detector's dark current.",
                    darks.get(0).ramp().name(), rates[0], LIT));
        }
        double usual = dim[(dim.length - 1) / 4];
        Map<LightCurve, String> lit = new LinkedHashMap<>();
        for (int i = 0; i < rates.length; i++) {
            if (rates[i] - usual
                    > Math.max(
                            Math.max(LEAK, LEAK_SHARE * usual),
                            SIGMAS * lights.get(i).error())) {
                lit.put(
                        darks.get(i),
                        Text.format(
                                "%s has light in it: it gains %.1f DN per frame, and the darkest gain %.1f.",
                                darks.get(i).ramp().name(), rates[i], usual));
            }
        }
        return without(darks, lit, " Look for a flat, a light leak or persistence. Option --allow-light keeps it.");
    }

    private List<LightCurve> withoutFaults(List<LightCurve> darks) {
        Map<LightCurve, String> faulty = new LinkedHashMap<>();
        for (LightCurve dark : darks) {
            List<FrameFault> faults = FrameAudit.of(dark).faults();
            if (!faults.isEmpty()) {
                faulty.put(dark, "In the dark " + dark.ramp().name() + ", " + FrameFault.words(faults) + ".");
            }
        }
        return without(darks, faulty, " Option --range chooses other frames.");
    }

    private List<LightCurve> without(List<LightCurve> darks, Map<LightCurve, String> findings, String advice) {
        if (darks.size() - findings.size() < 2) {
            throw new InputException(findings.values().iterator().next() + " Of the " + darks.size() + " darks, "
                    + findings.size() + " cannot be used, and at least two are needed." + advice);
        }
        // A folder of flats among the darks would bury the other warnings.
        findings.values().stream().limit(3).forEach(finding -> warn.accept(finding + " It is left out." + advice));
        if (findings.size() > 3) {
            warn.accept("For the same cause, " + Wording.count(findings.size() - 3, "more dark")
                    + " had to be left out." + " summary.json lists those that were used.");
        }
        return darks.stream().filter(dark -> !findings.containsKey(dark)).toList();
    }
}
