package org.flatcorr.result.display;

import java.util.List;
import org.flatcorr.result.store.PixelImage;

/** What a section may put in a report. All text is plain text, in which {@link Symbols} finds the subscripts. */
public interface Page {
    Page heading(String text);

    Page paragraph(String text);

    /** A paragraph in smaller print. */
    Page note(String text);

    Page table(List<String> header, List<List<String>> rows);

    /** Plots side by side, as far as they fit. */
    Page charts(List<Chart> charts);

    /** Images of the array side by side, each with a colour bar. Large ones are binned. */
    Page images(List<PixelImage> images);

    /** An image of codes, with a legend that names them. */
    default Page codes(CodeImage image) {
        return this;
    }
}
