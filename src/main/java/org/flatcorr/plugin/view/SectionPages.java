package org.flatcorr.plugin.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.flatcorr.plugin.view.draw.CodeDrawing;
import org.flatcorr.plugin.view.draw.Drawing;
import org.flatcorr.plugin.view.draw.PixelDrawing;
import org.flatcorr.report.figure.Html;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.PixelImage;

/** What the sections put in a report, sorted for the result window's tabs: words and tables apart from images. */
final class SectionPages implements Page {
    private static final Pattern LONG_WORD = Pattern.compile("\\S{28}");

    private final Html html = new Html();
    private final List<PixelImage> images = new ArrayList<>();
    private final List<CodeImage> codes = new ArrayList<>();

    /** A heading waits for its first words, since it may stand over figures alone. */
    private Optional<String> heading = Optional.empty();

    SectionPages(StagePart part) {
        images.addAll(part.pixelImages());
        part.channels().ifPresent(table -> table.show(this));
        part.sections().forEach(section -> section.show(part.result(), this));
    }

    Html text() {
        return html;
    }

    List<PixelImage> pixelImages() {
        return images;
    }

    /** The images of codes that are not among {@link #pixelImages}. */
    List<CodeImage> codeImages() {
        return codes.stream().filter(image -> isNew(image.key())).toList();
    }

    /** The figure of one of {@link #pixelImages}. Its codes have the names that its section gave them. */
    Drawing drawing(PixelImage image) {
        return image.codes()
                ? new CodeDrawing(codes.stream()
                        .filter(named -> named.key().equals(image.key()))
                        .findFirst()
                        .orElseGet(() -> CodeImage.of(image, Map.of())))
                : PixelDrawing.of(image);
    }

    /** A table in the little HTML that Swing knows. */
    static void table(Html html, List<String> header, List<List<String>> rows) {
        html.raw("<table cellspacing=\"0\" width=\"100%\"><tr>");
        header.forEach(cell -> html.element("th", cell));
        for (List<String> row : rows) {
            html.raw("</tr><tr>");
            for (String cell : row) {
                // Only a paragraph may break a word, such as a long path.
                html.raw("<td valign=\"top\">")
                        .element(LONG_WORD.matcher(cell).find() ? "p" : "span", cell)
                        .raw("</td>");
            }
        }
        html.raw("</tr></table>");
    }

    @Override
    public Page heading(String text) {
        heading = Optional.of(text);
        return this;
    }

    @Override
    public Page paragraph(String text) {
        belowHeading().element("p", text);
        return this;
    }

    @Override
    public Page note(String text) {
        belowHeading().note(text);
        return this;
    }

    @Override
    public Page table(List<String> header, List<List<String>> rows) {
        table(belowHeading(), header, rows);
        return this;
    }

    /** The plots have a tab of their own. */
    @Override
    public Page charts(List<Chart> charts) {
        return this;
    }

    @Override
    public Page images(List<PixelImage> shown) {
        images.addAll(shown.stream().filter(image -> isNew(image.key())).toList());
        return this;
    }

    @Override
    public Page codes(CodeImage image) {
        codes.add(image);
        return this;
    }

    private boolean isNew(String key) {
        return images.stream().noneMatch(image -> image.key().equals(key));
    }

    private Html belowHeading() {
        heading.ifPresent(html::heading);
        heading = Optional.empty();
        return html;
    }
}
