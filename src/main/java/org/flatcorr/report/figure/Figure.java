package org.flatcorr.report.figure;

import java.util.Locale;

/**
 * A drawing with its caption, to be put in a page or in an SVG file of its own. It is styled by attributes alone, which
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

    /** As an element of a page. */
    String inline() {
        return new Html()
                .raw("<svg role=\"img\" viewBox=\"0 0 " + width + " " + height + "\"" + FONT + " aria-label=\"")
                .text(title)
                .raw("\">" + body + "</svg>")
                .toString();
    }

    /** As a file, with its title and caption as metadata. */
    public String standAlone() {
        return new Html()
                .raw("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"")
                .raw(" xmlns:xlink=\"http://www.w3.org/1999/xlink\" version=\"1.1\"")
                .raw(" width=\"" + MILLIMETRES + "mm\" height=\"" + Svg.round(MILLIMETRES * height / width) + "mm\"")
                .raw(" viewBox=\"0 0 " + width + " " + height + "\"" + FONT + ">\n")
                .verbatim("title", title)
                .verbatim("desc", caption)
                .raw("\n<rect width=\"" + width + "\" height=\"" + height + "\" fill=\"#fff\"/>\n")
                .raw(body.replace(" href=\"", " xlink:href=\""))
                .raw("\n</svg>\n")
                .toString();
    }
}
