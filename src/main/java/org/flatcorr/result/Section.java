package org.flatcorr.result;

import java.io.IOException;
import java.util.List;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.result.store.SectionOutput;

/**
 * A part of a result that not every run has, such as the hot pixels. It stores and shows itself, and its
 * {@link SectionKind} reads and combines it. To add one, write both, and list the kind in {@code Sections}.
 */
public interface Section {
    SectionKind<?> kind();

    /** Writes the section's members of {@code summary.json}, and any files of its own. */
    void store(SectionOutput out) throws IOException;

    /** Adds the section to the report of the result that holds it. */
    default void show(Result result, Page page) {}

    /** Its plots, which ImageJ opens as windows. */
    default List<Chart> charts(Result result) {
        return List.of();
    }

    /** Its images with a value for each pixel, which ImageJ opens as a stack. */
    default List<PixelImage> pixelImages() {
        return List.of();
    }

    /** Sentences that belong beside the verdict, in the report and in the text summary. */
    default List<String> remarks() {
        return List.of();
    }

    /** The remarks as they are shown. A section overrides this if its words depend on what else the result holds. */
    default List<String> remarks(Result result) {
        return remarks();
    }
}
