package org.flatcorr.result.section.noise;

import java.util.Arrays;
import java.util.stream.Collectors;

/** The bits of the image {@code FLAGS}. A pixel with none is ordinary, and only those make the detector's values. */
public enum PixelFlag {
    HOT("hot"),
    TELEGRAPH("telegraph"),
    DEAD("dead"),
    NOISY("noisy"),
    BESIDE_HOT("beside a hot one"),
    REFERENCE("reference"),
    GIVEN("given as bad");

    private final String words;

    PixelFlag(String words) {
        this.words = words;
    }

    /** Its value in the image. Stored files depend on the order of the constants. */
    @SuppressWarnings("EnumOrdinal")
    public int bit() {
        return 1 << ordinal();
    }

    public boolean isIn(int flags) {
        return (flags & bit()) != 0;
    }

    /** Such as "1 hot, 2 telegraph". */
    public static String legend() {
        return Arrays.stream(values())
                .map(flag -> flag.bit() + " " + flag.words)
                .collect(Collectors.joining(", "));
    }
}
