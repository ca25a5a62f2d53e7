package org.flatcorr.option;

import java.util.Optional;
import org.flatcorr.base.Text;

/**
 * A unit in which a typed value is easily off by a power of ten, since other programs and solid-waffle's tables use the
 * plain fraction. A value that is not 0 but far below any detector's is taken for such a slip.
 */
public enum UnitSlip {
    /** Detectors have 0.01 to 10 ppm/e, and the best measurements resolve 0.001. In 1/e all are under this bound. */
    PPM_PER_ELECTRON("ppm/e", 1e-4, "If it is in 1/e, it is a million times too weak"),

    /** The IPC to a nearest neighbour is 0.3 to 4%. */
    PERCENT("%", 0.05, "If it is a fraction, it is a hundred times too weak"),

    /** The IPC along a diagonal is 0.02 to 0.4%. */
    DIAGONAL_PERCENT("%", 0.005, "If it is a fraction, it is a hundred times too weak");

    private final String unit;
    private final double least;
    private final String cause;

    UnitSlip(String unit, double least, String cause) {
        this.unit = unit;
        this.least = least;
        this.cause = cause;
    }

    /** The warning about a value in this unit, if it is suspect. {@code subject} starts its sentence. */
    public Optional<String> warning(String subject, double value) {
        return value == 0 || Math.abs(value) >= least
                ? Optional.empty()
                : Optional.of(Text.format(
                        "%s is %.3g %s, far below any detector's. %s: give it in %s.",
                        subject, value, unit, cause, unit));
    }
}
