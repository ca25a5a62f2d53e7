package org.flatcorr.report.figure;

import java.util.Locale;

/**
 * A drawing with its caption, to be put in a page, from which a result folder takes it as an SVG file. It is styled by attributes alone, which
 * every program that opens SVG understands.
 *
 * @param name what its file is called, without the ending
 * @param body the SVG elements, in a box of {@code width} by {@code height}
 */
public record Figure(String name, String title, String caption, int width, int height, String body) {
    private static final String FONT =
            " font-family=\"Helvetica, Arial, sans-serif\" font-size=\"" + Svg.FONT_SIZE + "\" fill=\"#1c2430\"";

    /** The width on paper: one column of a journal. */
    private static final double MILLIMETRES = 88;

    private static final int LONGEST_NAME = 60;

    /** The name of a figure of some kind, such as {@code plot_photon_transfer}. */
    static String name(String kind, String words) {
        String plain = (kind + "_" + words).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_");
        return plain.substring(0, Math.min(LONGEST_NAME, plain.length())).replaceAll("_$", "");
    }

    /** As an element of a page, in which it has this id. It needs nothing of the page. */
    String element(String id) {
        return new Html()
                .raw("<svg id=\"" + id + "\" role=\"img\" viewBox=\"0 0 " + width + " " + height + "\"")
                .raw(" width=\"" + MILLIMETRES + "mm\" height=\"" + Svg.round(MILLIMETRES * height / width) + "mm\"")
                .raw(FONT + " aria-label=\"")
                .text(title)
                .raw("\">")
                .verbatim("desc", (title + ". " + caption).strip())
                .raw("<rect width=\"" + width + "\" height=\"" + height + "\" fill=\"#fff\"/>" + body + "</svg>")
                .toString();
    }
}
