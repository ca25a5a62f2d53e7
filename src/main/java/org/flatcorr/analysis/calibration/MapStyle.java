package org.flatcorr.analysis.calibration;

import org.flatcorr.base.InputException;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Provenance;

/** How the values of the super-pixels become values of the pixels. */
public enum MapStyle {
    /** Each pixel has its super-pixel's value. */
    SUPERPIXELS,
    /** Each pixel has the detector-wide value. */
    UNIFORM,
    /** A smooth surface through the super-pixels, with steps between channels if the data show them. */
    SMOOTH;

    /** The setting that names the style in the copy of a result that a calibration folder holds. */
    public static final String KEY = "maps";

    /** The style that a result was exported in; {@link #SUPERPIXELS} if it does not say. */
    public static MapStyle of(Provenance provenance) {
        String word = provenance.setting(KEY).orElse(Syntax.word(SUPERPIXELS));
        try {
            return Syntax.choice(MapStyle.class).parser().apply(word);
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "The result's setting " + KEY + " is '" + word + "', which this release does not know."
                            + " Export the calibration again.",
                    e);
        }
    }

    /** The setting that {@link #of} reads. */
    public Setting setting() {
        return new Setting(KEY, Syntax.word(this));
    }
}
