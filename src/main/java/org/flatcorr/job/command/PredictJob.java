package org.flatcorr.job.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.io.correlation.LagImages;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.model.Detector;
import org.flatcorr.model.stars.EdgePotential;
import org.flatcorr.model.stars.StarGrowth;
import org.flatcorr.model.theory.CorrelationModel;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.theory.TimeFactors;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.Schedule;
import org.flatcorr.simulate.settings.SettingsWarnings;
import org.flatcorr.simulate.settings.SimulationOptions;

/** Any C_abcd for a given detector, at either order. */
public final class PredictJob implements Job<PredictJob.PredictedCorrelation> {
    /**
     * The mean and the variance of one interval's signal, without read noise.
     *
     * @param mean M in DN
     * @param variance V in DN²
     */
    public record IntervalMoments(double mean, double variance) {}

    /**
     * A prediction. Everything in it is averaged over the translations in time.
     *
     * @param images one layer, {@code predicted}
     * @param times the time factors of the master equation (Hirata &amp; Choi 2020, eq. 51)
     * @param first the interval a to b
     * @param second the interval c to d
     * @param star empty unless one was asked for
     */
    public record PredictedCorrelation(
            LagImages images,
            Order order,
            TimeFactors times,
            IntervalMoments first,
            IntervalMoments second,
            Optional<StarGrowth> star) {
        /**
         * The mean-variance slope (M_cd − M_ab)/(V_cd − V_ab) in e/DN (Hirata &amp; Choi 2020, eq. 59); empty for
         * intervals of about equal length.
         */
        public OptionalDouble rawGain() {
            double change = second.mean - first.mean;
            return Math.min(first.mean, second.mean) >= 0 && Math.abs(change) > 0.1 * Math.max(first.mean, second.mean)
                    ? OptionalDouble.of(change / (second.variance - first.variance))
                    : OptionalDouble.empty();
        }
    }

    @Override
    public String name() {
        return "predict";
    }

    @Override
    public String summary() {
        return "Predicts the correlation C_abcd of a flat's frames, and the growth of a star, for the paper's detector or another.";
    }

    @Override
    public List<Option<?>> options() {
        List<Option<?>> options = new ArrayList<>(List.of(
                CorrelationOptions.FRAMES,
                CorrelationOptions.SHIFTS,
                CorrelationOptions.RADIUS,
                CorrelationOptions.MODEL,
                AnalysisOptions.RESET_FRAME,
                SimulationOptions.GROUPS,
                SimulationOptions.READ_PATTERN,
                CorrelationOptions.RESULT,
                SimulateJob.SETTINGS));
        options.addAll(SimulationOptions.DETECTOR);
        options.addAll(List.of(StarPrediction.SIGMA, StarPrediction.FLUX, StarPrediction.PEAK));
        options.addAll(List.of(CorrelationOptions.OUT, OutputOptions.OVERWRITE));
        return options;
    }

    @Override
    public PredictedCorrelation run(OptionValues given, Host host) {
        CorrelationOptions.checkWritable(given);
        // In a simulation's settings, frames is the length of the ramps.
        OptionValues values = SimulateJob.withSettings(given)
                .withAll(CorrelationOptions.FRAMES, given.all(CorrelationOptions.FRAMES));
        if (!values.has(AnalysisOptions.RESET_FRAME) && values.has(SimulationOptions.RESET_FRAMES)) {
            int first = values.get(CorrelationOptions.FRAMES).first();
            int[] resets = values.get(SimulationOptions.RESET_FRAMES);
            values = values.with(
                    AnalysisOptions.RESET_FRAME,
                    Arrays.stream(resets)
                            .filter(reset -> reset <= first)
                            .asDoubleStream()
                            .max()
                            .orElse(1));
        }
        CorrelationModel.Subject subject = subject(values);
        SettingsWarnings.units(values).forEach(host::warn);
        SettingsWarnings.unread(given, values).forEach(host::warn);
        if (!values.has(SimulationOptions.FLUX)) {
            given.unread("on a prediction without flux", SimulationOptions.FRAME_TIME, SimulationOptions.DARK_CURRENT)
                    .forEach(host::warn);
        }
        ReadPattern times = Schedule.pattern(values, CorrelationOptions.lastFrame(values))
                .sinceReset(CorrelationOptions.resetFrame(values));
        double[] lastReads = times.reads(CorrelationOptions.lastFrame(values));
        if (!(subject.transfer().response(subject.detector().meanCharge(lastReads[lastReads.length - 1])) > 0)) {
            throw new InputException("By frame " + CorrelationOptions.lastFrame(values)
                    + " this detector's signal no longer rises with charge. Give earlier frames or less light.");
        }
        Frames f = values.get(CorrelationOptions.FRAMES);
        LagImages images = new LagImages(
                CorrelationOptions.title(values),
                List.of(new LagImages.Layer(
                        CorrelationOptions.PREDICTED, CorrelationOptions.predict(values, subject, times))));
        List<Option<?>> recorded = new ArrayList<>(options());
        if (values.has(CorrelationOptions.RESULT)) {
            recorded.removeAll(SimulationOptions.DETECTOR);
        }
        Optional<StarGrowth> star = StarPrediction.of(
                given,
                () -> given.find(CorrelationOptions.RESULT)
                        .map(folder -> Corrections.potential(ResultFolder.read(folder)))
                        .orElseGet(() -> EdgePotential.of(subject.detector().bfe())));
        recorded.removeAll(List.of(StarPrediction.SIGMA, StarPrediction.FLUX, StarPrediction.PEAK));
        CorrelationOptions.write(images, values, recorded);
        return new PredictedCorrelation(
                images,
                values.get(CorrelationOptions.MODEL),
                meanFactors(times, f, values.get(CorrelationOptions.SHIFTS)),
                moments(values, subject, times, f.a(), f.b()),
                moments(values, subject, times, f.c(), f.d()),
                star);
    }

    private static CorrelationModel.Subject subject(OptionValues values) {
        if (!values.has(CorrelationOptions.RESULT)) {
            return CorrelationModel.Subject.of(DetectorSettings.truth(values));
        }
        for (Option<?> option : SimulationOptions.DETECTOR) {
            if (values.has(option)) {
                throw new InputException(
                        "Options result and " + option.name() + " both describe the detector. Give only one.");
            }
        }
        return CorrelationOptions.detectorOfResult(values.get(CorrelationOptions.RESULT));
    }

    private static TimeFactors meanFactors(ReadPattern times, Frames frames, int shifts) {
        List<TimeFactors> all = IntStream.range(0, shifts)
                .mapToObj(s -> TimeFactors.of(times, frames.shifted(s)))
                .toList();
        ToDoubleFunction<ToDoubleFunction<TimeFactors>> mean =
                factor -> all.stream().mapToDouble(factor).sum() / shifts;
        return new TimeFactors(
                mean.applyAsDouble(TimeFactors::overlap),
                mean.applyAsDouble(TimeFactors::nonLinear),
                mean.applyAsDouble(TimeFactors::sigma),
                mean.applyAsDouble(TimeFactors::tau),
                mean.applyAsDouble(TimeFactors::product));
    }

    /** At leading order the mean is that of Hirata &amp; Choi 2020, eq. 60; to all orders it follows eqs. 7 and 37. */
    private static IntervalMoments moments(
            OptionValues values, CorrelationModel.Subject subject, ReadPattern times, int a, int b) {
        Detector detector = subject.detector();
        Order order = values.get(CorrelationOptions.MODEL);
        int shifts = values.get(CorrelationOptions.SHIFTS);
        DoubleUnaryOperator signal = time -> {
            double charge = detector.chargePerFrame() * time;
            return order == Order.LEADING
                    ? charge * (1 - detector.rampCurvature() * charge) / detector.gain()
                    : subject.meanSignal(time);
        };
        IntToDoubleFunction level =
                frame -> Arrays.stream(times.reads(frame)).map(signal).average().orElseThrow();
        return new IntervalMoments(
                IntStream.range(0, shifts)
                                .mapToDouble(s -> level.applyAsDouble(b + s) - level.applyAsDouble(a + s))
                                .sum()
                        / shifts,
                CorrelationModel.predict(order, subject, times, new Frames(a, b, a, b), shifts, 0)
                        .at(0, 0));
    }

    @Override
    public String describe(PredictedCorrelation outcome) {
        TimeFactors t = outcome.times();
        StringBuilder text = new StringBuilder(outcome.images().title())
                .append(", in DN^2 without read noise, ")
                .append(outcome.order() == Order.LEADING ? "from the master equation\n" : "to all orders\n")
                .append(Text.format(
                        "In frame times: t_abcd = %s, T_abcd = %s, sigma_abcd = %s, tau_abcd = %s, t_ab t_cd = %s\n",
                        brief(t.overlap()), brief(t.nonLinear()), brief(t.sigma()), brief(t.tau()), brief(t.product())))
                .append(Text.format(
                        "M_ab = %.3f DN, V_ab = %.3f DN^2\n",
                        outcome.first().mean(), outcome.first().variance()))
                .append(Text.format(
                        "M_cd = %.3f DN, V_cd = %.3f DN^2\n",
                        outcome.second().mean(), outcome.second().variance()));
        outcome.rawGain().ifPresent(gain -> text.append(Text.format("Raw gain = %.5f e/DN\n", gain)));
        text.append('\n').append(outcome.images().text());
        outcome.star()
                .ifPresent(star ->
                        text.append("\n\n").append(StarPrediction.describe(star).stripTrailing()));
        return text.toString();
    }

    private static String brief(double value) {
        return Text.number(Math.rint(value * 1e6) / 1e6);
    }
}
