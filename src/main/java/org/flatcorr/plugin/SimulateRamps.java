package org.flatcorr.plugin;

import java.util.Map;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.SimulateJob;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code simulate}. Its dialog suggests a small array, since the default one fills 13 GB. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + SimulateRamps.LABEL, headless = true)
public final class SimulateRamps extends JobCommand {
    static final String LABEL = "Simulate Ramps...";

    @Parameter(required = false, persist = false)
    Object out,
            overwrite,
            settings,
            flats,
            darks,
            size,
            frames,
            dark_frames,
            levels,
            level_flats,
            level_frames,
            seed,
            substeps,
            gain,
            charge_per_frame,
            flux,
            qe,
            frame_time,
            dark_current,
            alpha,
            alpha_h,
            alpha_v,
            alpha_d,
            beta,
            higher_orders,
            bfe,
            bfe_file,
            bfe_scale,
            sum_a,
            nlipc,
            nlipc_h,
            nlipc_v,
            reset_level,
            response,
            response_points,
            converter_ripple,
            ripple_phase_spread,
            vary,
            groups,
            read_pattern,
            reset_frames,
            border,
            fast_axis,
            channels,
            same_direction,
            row_overhead,
            frame_overhead,
            polarity,
            bias,
            read_noise,
            flat_read_noise,
            hxrg_noise,
            pedestal,
            stripes,
            channel_stripes,
            alternating_columns,
            reset_noise,
            reference_noise_ratio,
            flat_pattern,
            lamp_variation,
            dead_pixels,
            hot_pixels,
            hot_current,
            cosmic_rays,
            cosmic_charge,
            full_well,
            full_well_spread,
            saturated_value,
            traps,
            trap_time,
            trap_scatter,
            trap_release,
            lamp_drift,
            count_rate,
            trailing_slow,
            trailing_growth,
            trailing_fast,
            pattern_change,
            pattern_groups,
            telegraph_pixels,
            telegraph_size,
            telegraph_rate,
            noise_cube,
            threads;

    public SimulateRamps() {
        super(Action.logged(
                LABEL,
                new SimulateJob(),
                outcome -> Map.of(),
                new Field(OutputOptions.OUT, "Output folder"),
                new Field(SimulationOptions.SIZE, "Size (pixels)", "512x512"),
                new Field(SimulationOptions.FRAMES, "Frames in a ramp", "22"),
                new Field(SimulationOptions.FLATS, "Flats"),
                new Field(SimulationOptions.DARKS, "Darks"),
                new Field(SimulationOptions.GAIN, "Gain (e/DN)"),
                new Field(SimulationOptions.ALPHA, "IPC (%)"),
                new Field(SimulationOptions.BETA, "Non-linearity (ppm/e)"),
                new Field(SimulationOptions.BFE_SCALE, "BFE (times the paper's)"),
                new Field(SimulationOptions.NLIPC, "Non-linear IPC (ppm/e)"),
                new Field(SimulationOptions.SEED, "Seed"),
                new Field(OutputOptions.OVERWRITE, "Overwrite earlier files")));
    }
}
