package org.flatcorr.report.figure;

import java.util.HashSet;
import java.util.Set;

import java.util.List;
import org.flatcorr.result.display.Symbols;

/** A page being written. Only {@link #raw} takes markup; whatever goes through the other methods stays text. */
public final class Html {
    /** The most columns that fit side by side on a phone. */
    private static final int NARROW_TABLE = 3;

    private final StringBuilder out = new StringBuilder(1 << 12);
    private final Set<String> ids = new HashSet<>();

    public Html raw(String markup) {
        out.append(markup);
        return this;
    }

    public Html text(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\'' -> out.append("&#39;");
                default -> out.append(Character.isISOControl(c) ? ' ' : c);
            }
        }
        return this;
    }

    /** Text whose subscripts and powers are set as such. */
    public Html typeset(String text) {
        for (Symbols.TextRun run : Symbols.runs(text)) {
            if (run.subscript()) {
                verbatim("sub", run.text());
            } else {
                text(run.text());
            }
        }
        return this;
    }

    /** A whole element of {@link #typeset} text. {@code tag} may carry attributes. */
    public Html element(String tag, String text) {
        return raw("<" + tag + ">").typeset(text).close(tag);
    }

    /** A whole element whose text stays as it is, as a name that a user gave must. */
    public Html verbatim(String tag, String text) {
        return raw("<" + tag + ">").text(text).close(tag);
    }

    private Html close(String tag) {
        int space = tag.indexOf(' ');
        return raw("</" + (space < 0 ? tag : tag.substring(0, space)) + ">");
    }

    public Html heading(String text) {
        return raw("\n").element("h2", text);
    }

    public Html note(String text) {
        return element("p class=\"note\"", text);
    }

    /** A figure with its caption. */
    public Html figure(Figure figure) {
        return figure(figure.title(), figure.caption()).drawing(figure).raw("</figure>");
    }

    /** A figure without its caption. One whose name the page has already gets a number. */
    public Html drawing(Figure figure) {
        String id = figure.name();
        for (int copy = 2; !ids.add(id); copy++) {
            id = figure.name() + "_" + copy;
        }
        return raw(figure.element(id));
    }

    /** Opens a figure with its caption; the caller closes it. */
    public Html figure(String title, String detail) {
        return raw("\n<figure><figcaption>")
                .element("b", title)
                .element("span", detail)
                .raw("</figcaption>");
    }

    /** A table. On a narrow screen the rows of a wide one wrap, and each cell shows its column's head. */
    public Html table(List<String> header, List<List<String>> rows) {
        boolean wide = header.size() > NARROW_TABLE;
        raw("\n<table" + (wide ? " class=\"wide\"" : "") + "><tr>");
        header.forEach(cell -> element("th", cell));
        raw("</tr>");
        for (List<String> row : rows) {
            raw("\n<tr>");
            for (int i = 0; i < row.size(); i++) {
                raw("<td");
                if (wide && i < header.size()) {
                    raw(" data-head=\"");
                    Symbols.runs(header.get(i)).forEach(run -> text(run.text()));
                    raw("\"");
                }
                raw(">").typeset(row.get(i)).raw("</td>");
            }
            raw("</tr>");
        }
        return raw("</table>");
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
