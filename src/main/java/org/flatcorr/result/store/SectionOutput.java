package org.flatcorr.result.store;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;

/** Where a section stores itself. */
public interface SectionOutput {
    /** The section's own object in {@code summary.json}. */
    JsonOutput json();

    /** A new CSV file in the result folder. The caller closes it. */
    TableWriter table(String file) throws IOException;

    /**
     * Writes a FITS cube with a pixel for each super-pixel and a plane for each frame or other step.
     *
     * @param firstFrame the frame of the first plane, if the planes are frames
     * @param values in DN, by super-pixel and then by plane
     */
    void cube(String file, String description, OptionalInt firstFrame, double[][] values) throws IOException;

    /** Writes a gzipped FITS image of bytes, given row after row, whose header has the {@code legend} as comments. */
    void codes(String file, List<String> legend, int width, byte[] values) throws IOException;

    /** Writes a FITS file with an extension for each image. */
    void images(String file, List<PixelImage> images) throws IOException;

    /** Throws if the user has cancelled. */
    void checkCancelled();
}
