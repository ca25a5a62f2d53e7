package org.flatcorr.plugin.dialog;

import java.awt.Dimension;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JDialog;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.KeyStroke;
import org.flatcorr.base.Text;
import org.flatcorr.option.Option;

/** A page of help that needs no network, and whose text can be copied. */
public final class HelpWindow {
    private static final int WIDTH = 720;
    private static final int MOST_HEIGHT = 580;

    private HelpWindow() {}

    /** Opens a page beside its owner, which stays usable. Call it on the event thread. */
    public static void show(Window owner, String title, String html) {
        JEditorPane page = new JEditorPane("text/html", "<html><body style='font-family:sans-serif'>" + html);
        page.putClientProperty(JEditorPane.HONOR_DISPLAY_PROPERTIES, true);
        page.setEditable(false);
        page.setBorder(BorderFactory.createEmptyBorder(4, 16, 16, 16));
        page.setCaretPosition(0);
        page.setSize(WIDTH, Short.MAX_VALUE);
        JScrollPane scroller = new JScrollPane(page);
        scroller.setPreferredSize(new Dimension(WIDTH + 24, Math.min(MOST_HEIGHT, page.getPreferredSize().height + 8)));
        JDialog window = new JDialog(owner, "FlatCorr: " + title);
        window.setContentPane(scroller);
        window.setDefaultCloseOperation(JDialog.DISPOSE_ON_CLOSE);
        window.getRootPane()
                .registerKeyboardAction(
                        event -> window.dispose(),
                        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
                        JComponent.WHEN_IN_FOCUSED_WINDOW);
        window.pack();
        window.setLocationRelativeTo(null);
        window.setVisible(true);
    }

    /** Text as HTML shows it. */
    public static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    /** A command's help: every field in the dialog's order, with its meaning and its macro key. */
    static String page(Action<?> action) {
        Map<String, List<Option<?>>> groups = new LinkedHashMap<>();
        groups.put(
                "In the dialog",
                action.fields().stream().<Option<?>>map(Action.Field::option).toList());
        groups.putAll(action.moreOptions());
        groups.put("In macros only", List.of(Action.SHOW, Action.EXIT_ON_ERROR));
        Spelling spelling = new Spelling(action, List.of());
        StringBuilder html = new StringBuilder(
                "<h2>" + escape(action.title()) + "</h2>" + escape(action.job().summary()) + "<table cellpadding='3'>");
        groups.forEach((group, options) -> {
            html.append("<tr><td colspan='2'><h3>").append(escape(group)).append("</h3></td></tr>");
            for (Option<?> option : options) {
                String fallback = option.fallbackText()
                        .filter(text -> !text.isEmpty() && !option.isFlag())
                        .map(text -> " Default: " + text + ".")
                        .orElse("");
                String macro = option.key()
                        + (option.isFlag() ? "" : "=" + option.syntax().label());
                html.append(Text.format(
                        "<tr valign='top'><td width='32%%'><b>%s</b></td><td>%s<br><code>%s</code></td></tr>",
                        escape(action.labelOf(option)),
                        escape(spelling.withLabels(option.help()) + fallback),
                        escape(macro)));
            }
        });
        return html.append("</table>").toString();
    }
}
