package org.flatcorr.measure.noise;

/**
 * The spectra of the steps between frames, in read order. The pauses between lines cut each channel's stream into pieces,
 * so there are three series that have no gaps.
 *
 * @param within the pixels of one segment, which give the frequencies above the line rate
 * @param levels the segments' means from line to line, which give those below it
 * @param alternations the same for half the difference between even and odd pixels
 * @param sameDirection whether the channels' common noise shows that all are read the same way, and not every second one
 *     backwards
 */
public record StepSpectra(
        ChannelPowers within, ChannelPowers levels, ChannelPowers alternations, boolean sameDirection) {}
