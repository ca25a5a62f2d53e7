package org.flatcorr.io.read.frame;

import java.util.BitSet;

/** The pixels that a file's own data-quality flags rule out. They are read only when asked for. */
@FunctionalInterface
public interface FlaggedPixels {
    FlaggedPixels NONE = BitSet::new;

    /** A new set with the bit y·width + x of each such pixel, where the width is the stored one. */
    BitSet read();
}
