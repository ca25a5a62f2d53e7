package org.flatcorr.ramp;

import java.util.OptionalDouble;

/**
 * What a file says about an exposure, beyond its geometry and read pattern.
 *
 * @param reset the value of the read pattern's clock at which the pixels were empty, where the file or its mission's
 *     conventions settle it
 */
public record Stated(OptionalDouble reset) {
    public static final Stated NOTHING = new Stated(OptionalDouble.empty());
}
