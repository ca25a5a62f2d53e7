package org.flatcorr.analysis.noise;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.noise.ChannelNoise;
import org.flatcorr.result.section.noise.SimulatorFile;
import org.flatcorr.simulate.settings.LabOptions;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;

/** Words a result as the settings with which the simulator makes darks that measure the same. */
final class SimulatorSettings {
    /** The root of a variance that is lost in its error would add noise that is not there. */
    private static final double SIGMAS = 2;

    /** The simulator draws hot currents evenly in the logarithm over a factor of 10, and jumps evenly over one of 6. */
    private static final double HIGHEST_HOT = Math.sqrt(10);

    private static final double LARGEST_JUMP = 12.0 / 7;

    private final Result result;
    private final DarkSet set;
    private final NoiseUnits known;
    private final double gain;
    private final double frameTime;
    private final List<String> lines = new ArrayList<>();

    private SimulatorSettings(Result result, DarkSet set, NoiseUnits known) {
        this.result = result;
        this.set = set;
        this.known = known;
        gain = known.gain().map(Estimate::value).orElse(OptionValues.NONE.get(SimulationOptions.GAIN));
        frameTime = known.frameTime().orElse(OptionValues.NONE.get(SimulationOptions.FRAME_TIME));
    }

    static SimulatorFile of(Result result, DarkSet set, NoiseUnits known, OptionValues used) {
        SimulatorSettings settings = new SimulatorSettings(result, set, known);
        settings.lines.add("# Written by flatcorr noise, for flatcorr simulate --settings.");
        settings.array(used);
        settings.reads(used.get(NoiseOptions.RESET_FRAME));
        settings.units();
        settings.noise();
        settings.flaws();
        return new SimulatorFile(List.copyOf(settings.lines));
    }

    private void array(OptionValues used) {
        Geometry geometry = set.geometry();
        Region active = geometry.active();
        put(SimulationOptions.SIZE, new SimulationOptions.Size(geometry.width(), geometry.height()));
        put(
                SimulationOptions.BORDER,
                Math.min(
                        Math.min(active.x(), geometry.width() - active.xEnd()),
                        Math.min(active.y(), geometry.height() - active.yEnd())));
        put(SimulationOptions.FAST_AXIS, geometry.fastAxis());
        int length = geometry.fastAxis() == Geometry.Axis.X ? geometry.width() : geometry.height();
        put(SimulationOptions.CHANNELS, length % geometry.channels() == 0 ? geometry.channels() : 1);
        if (result.section(ChannelNoise.KIND)
                .filter(ChannelNoise::sameDirection)
                .isPresent()) {
            put(SimulationOptions.SAME_DIRECTION, true);
        }
        put(SimulationOptions.ROW_OVERHEAD, used.get(SimulationOptions.ROW_OVERHEAD));
        put(SimulationOptions.FRAME_OVERHEAD, used.get(SimulationOptions.FRAME_OVERHEAD));
        put(SimulationOptions.POLARITY, set.polarity());
    }

    private void reads(double resetFrame) {
        ReadPattern pattern = Ramp.shortest(set.darks()).pattern();
        put(SimulationOptions.DARKS, set.darks().size());
        put(SimulationOptions.FRAMES, pattern.frames());
        if (!pattern.isEven()) {
            // The simulator's clock starts at 1.
            double shift = Math.max(0, 1 - pattern.reads(1)[0]);
            put(SimulationOptions.READ_PATTERN, pattern.retimed(read -> read + shift));
        }
        if (resetFrame != 1) {
            put(SimulationOptions.RESET_FRAMES, new int[] {(int) Math.max(0, Math.round(resetFrame))});
        }
    }

    private void units() {
        if (known.gain().isEmpty()) {
            lines.add("# The gain was not known. Electrons below are DN times this one.");
        }
        number(SimulationOptions.GAIN, gain);
        if (known.frameTime().isEmpty()) {
            lines.add("# The frame time was not known. Currents below are per frame time over this one.");
        }
        number(SimulationOptions.FRAME_TIME, frameTime);
        known.ipc().ifPresent(ipc -> {
            number(SimulationOptions.ALPHA_H, ipc.horizontal() / Detector.PERCENT);
            number(SimulationOptions.ALPHA_V, ipc.vertical() / Detector.PERCENT);
            number(SimulationOptions.ALPHA_D, ipc.diagonal() / Detector.PERCENT);
        });
    }

    private void noise() {
        double stored = result.estimate(NoiseQuantities.BIAS).value();
        number(
                SimulationOptions.BIAS,
                gain * (set.polarity() == Polarity.ASCENDING ? stored : SimulationOptions.MAX_DN - stored));
        // The simulator takes the mean of the pixels' noise, and the result has their rms.
        double scatter = significant(NoiseQuantities.READ_NOISE_SCATTER).orElse(0.0) * Detector.PERCENT;
        number(
                SimulationOptions.READ_NOISE,
                gain * result.estimate(NoiseQuantities.READ_NOISE.dn()).value() / Math.hypot(1, scatter));
        number(
                SimulationOptions.DARK_CURRENT,
                gain
                        / frameTime
                        * Math.max(
                                0,
                                result.estimate(NoiseQuantities.DARK_CURRENT.dn())
                                        .value()));
        scaled(SimulationOptions.RESET_NOISE, NoiseQuantities.RESET_NOISE.dn(), gain);
        scaled(SimulationOptions.PEDESTAL, NoiseQuantities.PEDESTAL.dn(), gain);
        scaled(SimulationOptions.STRIPES, NoiseQuantities.STRIPES.dn(), gain);
        scaled(SimulationOptions.CHANNEL_STRIPES, NoiseQuantities.CHANNEL_STRIPES.dn(), gain);
        scaled(SimulationOptions.ALTERNATING_COLUMNS, NoiseQuantities.ALTERNATING_COLUMNS.dn(), gain);
        scaled(SimulationOptions.REFERENCE_NOISE_RATIO, NoiseQuantities.REFERENCE_NOISE_RATIO, 1);
        scaled(LabOptions.BIAS_SCATTER, NoiseQuantities.BIAS_SCATTER.dn(), gain);
        scaled(LabOptions.READ_NOISE_SCATTER, NoiseQuantities.READ_NOISE_SCATTER, 1);
        scaled(
                LabOptions.DARK_CURRENT_SCATTER,
                NoiseQuantities.DARK_CURRENT_SCATTER,
                1 / Math.sqrt(ipc().varianceFactor()));
        scaled(LabOptions.CODE_WIDTHS, NoiseQuantities.CODE_WIDTHS, 1);
    }

    private void flaws() {
        scaled(SimulationOptions.DEAD_PIXELS, NoiseQuantities.DEAD_PIXELS, Detector.PERCENT);
        if (scaled(SimulationOptions.HOT_PIXELS, NoiseQuantities.HOT_PIXELS, Detector.PERCENT)) {
            scaled(
                    SimulationOptions.HOT_CURRENT,
                    NoiseQuantities.HOT_CURRENT.dn(),
                    HIGHEST_HOT * gain / frameTime / ipc().centre());
        }
        if (scaled(LabOptions.TELEGRAPH_PIXELS, NoiseQuantities.TELEGRAPH_PIXELS, Detector.PERCENT)) {
            scaled(LabOptions.TELEGRAPH_SIZE, NoiseQuantities.TELEGRAPH_JUMP.dn(), LARGEST_JUMP * gain);
            scaled(LabOptions.TELEGRAPH_RATE, NoiseQuantities.TELEGRAPH_RATE, 1);
        }
    }

    /** The simulator's IPC, which will smooth the dark currents again. */
    private Ipc ipc() {
        return known.ipc().orElse(Detector.PAPER.ipc());
    }

    private Optional<Double> significant(Quantity quantity) {
        return result.find(quantity)
                .map(Column::detector)
                .filter(estimate -> estimate.value() > SIGMAS * estimate.error())
                .map(Estimate::value);
    }

    /** Says whether the line was written. */
    private boolean scaled(Option<Double> option, Quantity quantity, double factor) {
        return significant(quantity)
                .map(value -> number(option, factor * value))
                .orElse(false);
    }

    private boolean number(Option<Double> option, double value) {
        return Double.isFinite(value) && put(option, Double.parseDouble(Text.format("%.6g", value)));
    }

    /** A value that the simulator refuses becomes a comment, so that the file is always taken as it is. */
    private <T> boolean put(Option<T> option, T value) {
        String text = option.syntax().printer().apply(value);
        try {
            option.parse(text);
        } catch (OptionException refused) {
            lines.add("# " + option.name() + " = " + text + " is beyond the simulator's range.");
            return false;
        }
        lines.add(option.name() + " = " + text);
        return true;
    }
}
