package org.flatcorr.io.calibration;

/** The programs that a calibration folder is written for. */
public enum CalibrationFormat {
    /** FITS reference files for JWST's pipeline. */
    JWST,
    /** ASDF reference files for romancal, romanisim and romanimpreprocess. */
    ROMAN,
    /** solid-waffle's summary table. */
    WAFFLE
}
