package org.flatcorr.io.read.frame;

import java.util.OptionalDouble;
import org.flatcorr.model.time.ReadPattern;

/** When the pixels were empty. It is a rule and not a number, since an option may replace the file's read times. */
@FunctionalInterface
public interface ResetTime {
    ResetTime UNKNOWN = pattern -> OptionalDouble.empty();

    /** One frame time before read 1, as on Roman and JWST. */
    ResetTime BEFORE_READ_ONE = pattern -> OptionalDouble.of(0);

    /** The first frame is an extra one, read as the pixels were reset: Roman's reference read or reset read. */
    ResetTime AT_FIRST_FRAME = pattern -> OptionalDouble.of(pattern.time(1));

    /** The value of the pattern's clock at the reset. */
    OptionalDouble on(ReadPattern pattern);
}
