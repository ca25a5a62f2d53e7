package org.flatcorr.plugin.view.widget;

import java.awt.BorderLayout;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import org.flatcorr.plugin.view.draw.Drawing;
import org.flatcorr.report.figure.Html;

/** Figures one at a time, each with its caption, below a list of their titles. */
public final class Gallery {
    private final JComboBox<String> list;
    private final IntFunction<Drawing> maker;
    private final Map<Integer, Drawing> made = new HashMap<>();
    private final DrawingPane figure = new DrawingPane();
    private final TextPane caption = TextPane.ofLines(3);
    private final JPanel panel = new JPanel(new BorderLayout());

    /**
     * A gallery that shows its first figure.
     *
     * @param maker makes the figure of each title, when it is first chosen
     */
    public Gallery(List<String> titles, IntFunction<Drawing> maker) {
        this.maker = maker;
        list = Widgets.list(titles);
        list.addActionListener(event -> refresh());
        panel.add(Widgets.chooser(list), BorderLayout.NORTH);
        panel.add(figure);
        panel.add(caption.component(), BorderLayout.SOUTH);
        refresh();
    }

    public int index() {
        return list.getSelectedIndex();
    }

    public Drawing drawing() {
        return made.computeIfAbsent(index(), maker::apply);
    }

    public JComponent component() {
        return panel;
    }

    private void refresh() {
        figure.display(drawing()::draw);
        caption.show(new Html().element("p", drawing().caption()));
    }
}
