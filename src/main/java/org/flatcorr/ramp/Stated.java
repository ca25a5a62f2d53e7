package org.flatcorr.ramp;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * What a file says about an exposure, beyond its geometry and read pattern.
 *
 * @param reset the value of the read pattern's clock at which the pixels were empty, where the file or its mission's
 *     conventions settle it
 * @param keywords the FITS keywords that name the instrument and place the array on its detector, such as DETECTOR
 *     and SUBSTRT1, with their values as text
 */
public record Stated(OptionalDouble reset, Map<String, String> keywords) {
    public static final Stated NOTHING = new Stated(OptionalDouble.empty());

    public Stated {
        keywords = Map.copyOf(keywords);
    }

    public Stated(OptionalDouble reset) {
        this(reset, Map.of());
    }
}
