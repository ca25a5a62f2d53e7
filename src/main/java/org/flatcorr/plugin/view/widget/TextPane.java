package org.flatcorr.plugin.view.widget;

import java.awt.Color;
import java.awt.Dimension;
import java.util.regex.Pattern;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.SizeRequirements;
import javax.swing.text.DefaultCaret;
import javax.swing.text.Element;
import javax.swing.text.StyleConstants;
import javax.swing.text.View;
import javax.swing.text.ViewFactory;
import javax.swing.text.html.HTML;
import javax.swing.text.html.HTMLEditorKit;
import javax.swing.text.html.ParagraphView;
import org.flatcorr.report.figure.Html;

/** Text and tables that wrap to the window's width and scroll, so that nothing is cut off. They can be copied. */
public final class TextPane {
    private static final String STYLE = """
            body { font-family: sans-serif; font-size: 12pt; color: #1c2430 }
            h2 { font-size: 14pt; margin: 12pt 0 2pt 0 }
            p { margin: 3pt 0 2pt 0 }
            sub { font-size: 9pt }
            th { text-align: left; padding: 2pt 8pt 2pt 3pt; background: #e9ecf1 }
            td { padding: 1pt 8pt 1pt 3pt; border-bottom: 1px solid #e9ecf1 }
            .note { color: #566173; font-size: 11pt }
            .warning { background: #fff1d6; padding: 4pt; margin: 3pt 0 0 0 }
            """;

    /** Swing would break a number that has a typographer's minus after its decimal point. */
    private static final Pattern NEGATIVE = Pattern.compile("−\\d+\\.\\d+(&nbsp;±&nbsp;[\\d.]+)*");

    private final JEditorPane text = new JEditorPane();
    private final JScrollPane scroll = new JScrollPane(text);

    public TextPane() {
        text.setEditorKit(new WrappingKit());
        text.setEditable(false);
        text.setBackground(Color.WHITE);
        text.setBorder(BorderFactory.createEmptyBorder(0, 8, 2, 8));
        // Or new text would be scrolled to its end.
        if (text.getCaret() instanceof DefaultCaret caret) {
            caret.setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
        }
        scroll.setBorder(BorderFactory.createEmptyBorder());
    }

    /** A strip of a fixed height. */
    public static TextPane ofLines(int lines) {
        TextPane pane = new TextPane();
        pane.scroll.setPreferredSize(new Dimension(100, 15 * lines + 17));
        return pane;
    }

    public TextPane show(Html body) {
        // A value stays on one line with its errors.
        String joined = body.toString().replace(" ± ", "&nbsp;±&nbsp;");
        joined = NEGATIVE.matcher(joined).replaceAll("<span style=\"white-space: nowrap\">$0</span>");
        text.setText("<html><head><style>" + STYLE + "</style></head><body>" + joined + "</body></html>");
        return this;
    }

    public JComponent component() {
        return scroll;
    }

    /** Swing never breaks a word, so one long path would widen the page and push every line's end out of view. */
    private static final class WrappingKit extends HTMLEditorKit {
        private static final long serialVersionUID = 1L;

        @Override
        public ViewFactory getViewFactory() {
            return element -> element.getAttributes().getAttribute(StyleConstants.NameAttribute) == HTML.Tag.P
                    ? breakable(element)
                    : super.getViewFactory().create(element);
        }

        private static View breakable(Element element) {
            return new ParagraphView(element) {
                @Override
                protected SizeRequirements calculateMinorAxisRequirements(int axis, SizeRequirements known) {
                    SizeRequirements needs = super.calculateMinorAxisRequirements(axis, known);
                    needs.minimum = 0;
                    return needs;
                }
            };
        }
    }
}
