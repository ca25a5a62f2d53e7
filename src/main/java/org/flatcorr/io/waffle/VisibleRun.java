package org.flatcorr.io.waffle;

import org.flatcorr.option.OptionValues;

/**
 * The visible-light part of a solid-waffle configuration.
 *
 * @param options what differs from the infrared part: the flats, the darks and the range of frames
 * @param copiesKernel whether {@code _visinfo.txt} is to have the infrared kernel, as COPYIRBFE asks
 */
public record VisibleRun(OptionValues options, boolean copiesKernel) {
    /** The options of the visible part, given those of the infrared one. */
    public OptionValues over(OptionValues infrared) {
        return infrared.overriddenBy(options);
    }
}
