package org.flatcorr.simulate.settings;

import org.flatcorr.base.InputException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;

/**
 * The order in which an array's pixels are read: all channels at once, a line along the fast axis at a time.
 *
 * @param lineOverhead the pixel times that pass between two lines
 * @param frameOverhead the line times that pass between two reads of the array
 * @param alternating whether every second channel is read backwards
 */
public record Clocking(Geometry geometry, int lineOverhead, int frameOverhead, boolean alternating) {
    private static final int PAPER_CHANNEL_WIDTH = 128;

    public static Clocking of(OptionValues values) {
        SimulationOptions.Size size = values.get(SimulationOptions.SIZE);
        int border = values.get(SimulationOptions.BORDER);
        if (Math.min(size.width(), size.height()) <= 2 * border) {
            throw new InputException("A border of " + border + " pixels leaves nothing of an array of " + size
                    + ". Make the array larger or the border narrower.");
        }
        Geometry.Axis axis = values.get(SimulationOptions.FAST_AXIS);
        int length = axis == Geometry.Axis.X ? size.width() : size.height();
        int channels = values.find(SimulationOptions.CHANNELS)
                .orElse(length % PAPER_CHANNEL_WIDTH == 0 ? length / PAPER_CHANNEL_WIDTH : 1);
        if (length % channels != 0) {
            throw new InputException("The " + length + " pixels along the fast axis cannot be shared equally among "
                    + channels + " channels. Change the size or the number of channels.");
        }
        return new Clocking(
                Geometry.of(size.width(), size.height(), border, axis, channels),
                values.get(SimulationOptions.ROW_OVERHEAD),
                values.get(SimulationOptions.FRAME_OVERHEAD),
                !values.get(SimulationOptions.SAME_DIRECTION));
    }

    public boolean isAlongX() {
        return geometry.fastAxis() == Geometry.Axis.X;
    }

    public int lines() {
        return isAlongX() ? geometry.height() : geometry.width();
    }

    /** The pixels of one channel in one line. */
    public int channelWidth() {
        return (isAlongX() ? geometry.width() : geometry.height()) / geometry.channels();
    }

    /** The channel that reads a pixel, counted from 0. */
    public int channel(int x, int y) {
        return (isAlongX() ? x : y) / channelWidth();
    }

    /** Whether a channel is read from its high end to its low end. */
    public boolean isBackwards(int channel) {
        return alternating && channel % 2 == 1;
    }

    /** The number of lines clocked before one line of one read, both counted from 0. */
    public long linesBefore(int read, int line) {
        return (long) read * (lines() + frameOverhead) + line;
    }

    /** The pixel times from one line to the next. */
    public int lineTime() {
        return channelWidth() + lineOverhead;
    }
}
