package org.flatcorr.result.store;

import java.io.IOException;
import java.util.List;
import org.apache.commons.csv.CSVParser;
import org.flatcorr.ramp.Grid;

/** Reads back what went to a {@link SectionOutput}. */
public interface SectionInput {
    /** The section's own object in {@code summary.json}. */
    JsonNode json();

    /** The result's super-pixels. */
    Grid grid();

    /** A CSV file whose first row names the columns. The caller closes it. */
    CSVParser table(String file) throws IOException;

    /** A cube, by super-pixel and then by frame. */
    double[][] cube(String file) throws IOException;

    /** An image of bytes, which must have so many pixels. */
    byte[] codes(String file, long pixels) throws IOException;

    /** The images of a file, in their order. */
    List<PixelImage> images(String file) throws IOException;
}
