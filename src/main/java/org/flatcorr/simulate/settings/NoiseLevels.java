package org.flatcorr.simulate.settings;

import org.flatcorr.option.OptionValues;

/**
 * The noise of the readout, each part as an rms in electrons.
 *
 * @param flatWhite the white noise of one read in the flats
 * @param darkWhite the same in the darks
 * @param referenceRatio the reference pixels' white noise over the others'
 * @param reset an offset of each pixel, new at each reset
 * @param pedestal an offset of the whole array that drifts from read to read
 * @param common 1/f noise that all channels share
 * @param channel 1/f noise of each channel
 * @param columns 1/f noise of each channel's even columns, and another of its odd ones
 */
public record NoiseLevels(
        double flatWhite,
        double darkWhite,
        double referenceRatio,
        double reset,
        double pedestal,
        double common,
        double channel,
        double columns) {
    /** What {@link SimulationOptions#HXRG_NOISE} stands for. */
    public static final OptionValues HXRG = OptionValues.NONE
            .with(SimulationOptions.PEDESTAL, 4.0)
            .with(SimulationOptions.STRIPES, 3.0)
            .with(SimulationOptions.CHANNEL_STRIPES, 1.0)
            .with(SimulationOptions.ALTERNATING_COLUMNS, 1.0)
            .with(SimulationOptions.RESET_NOISE, 29.0)
            .with(SimulationOptions.REFERENCE_NOISE_RATIO, 0.8);

    public static NoiseLevels of(OptionValues values) {
        double white = values.get(SimulationOptions.READ_NOISE);
        return new NoiseLevels(
                values.find(SimulationOptions.FLAT_READ_NOISE).orElse(white),
                white,
                values.get(SimulationOptions.REFERENCE_NOISE_RATIO),
                values.get(SimulationOptions.RESET_NOISE),
                values.get(SimulationOptions.PEDESTAL),
                values.get(SimulationOptions.STRIPES),
                values.get(SimulationOptions.CHANNEL_STRIPES),
                values.get(SimulationOptions.ALTERNATING_COLUMNS));
    }

    public boolean hasPink() {
        return common > 0 || channel > 0 || columns > 0;
    }
}
