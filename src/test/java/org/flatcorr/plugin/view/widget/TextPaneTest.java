package org.flatcorr.plugin.view.widget;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.EventQueue;
import java.util.concurrent.FutureTask;
import javax.swing.JEditorPane;
import javax.swing.JScrollPane;
import javax.swing.text.BadLocationException;
import org.flatcorr.report.figure.Html;
import org.junit.jupiter.api.Test;

class TextPaneTest {
    @Test
    void aValueIsNeverBrokenOverTwoLines() throws Exception {
        FutureTask<Boolean> check = new FutureTask<>(TextPaneTest::staysOnOneLine);
        EventQueue.invokeLater(check);
        assertTrue(check.get());
    }

    private static boolean staysOnOneLine() throws BadLocationException {
        String value = "−0.0048 ± 0.0083 ± 0.0000";
        Html page = new Html().element("p", "The slope of the third method is " + value + " ppm/e.");
        JEditorPane text =
                (JEditorPane) ((JScrollPane) new TextPane().show(page).component())
                        .getViewport()
                        .getView();
        int start =
                text.getDocument().getText(0, text.getDocument().getLength()).indexOf('−');
        for (int width = 220; width < 420; width += 5) {
            text.setSize(width, 200);
            double first = text.modelToView2D(start + 1).getY();
            if (first != text.modelToView2D(start + value.length() - 1).getY()) {
                return false;
            }
        }
        return true;
    }
}
