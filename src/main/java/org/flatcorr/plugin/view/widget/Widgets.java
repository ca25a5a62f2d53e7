package org.flatcorr.plugin.view.widget;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.Insets;
import java.util.List;
import java.util.function.Supplier;
import javax.swing.BorderFactory;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import org.flatcorr.result.display.Symbols;

/** Controls that look alike under the look and feel of every host. */
public final class Widgets {
    private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);

    /** A tab, whose content is made when it is first looked at. */
    public record LazyTab(String title, Supplier<JComponent> content) {}

    private Widgets() {}

    /** The component in our font. Swing would take a text that starts with {@code <html>} for markup. */
    public static <C extends JComponent> C plain(C component) {
        component.putClientProperty("html.disable", true);
        component.setFont(FONT);
        return component;
    }

    public static JButton button(String label, String tip, Runnable action) {
        JButton button = plain(new JButton(label));
        button.setToolTipText(tip);
        button.setMargin(new Insets(2, 8, 2, 8));
        button.addActionListener(event -> action.run());
        return button;
    }

    /** A drop-down list of plain texts. */
    public static JComboBox<String> list(List<String> entries) {
        JComboBox<String> list = plain(new JComboBox<>());
        list.setRenderer(plain(new DefaultListCellRenderer()));
        for (int i = 0; i < entries.size(); i++) {
            // A JComboBox cannot tell equal entries apart.
            String again = entries.indexOf(entries.get(i)) < i ? " (" + (i + 1) + ")" : "";
            list.addItem(Symbols.raisePowers(entries.get(i)) + again);
        }
        list.setMaximumRowCount(20);
        list.setPreferredSize(new Dimension(200, list.getPreferredSize().height));
        return list;
    }

    /** A list that takes the whole width, with buttons that step through it and any further controls. */
    public static JPanel chooser(JComboBox<String> list, Component... further) {
        JPanel controls = row(
                button("<", "The one before", () -> step(list, -1)), button(">", "The next one", () -> step(list, 1)));
        List.of(further).forEach(controls::add);
        JPanel chooser = new JPanel(new BorderLayout());
        chooser.setBorder(BorderFactory.createEmptyBorder(3, 3, 3, 0));
        chooser.add(list);
        chooser.add(controls, BorderLayout.EAST);
        return chooser;
    }

    private static void step(JComboBox<String> list, int by) {
        list.setSelectedIndex(Math.floorMod(list.getSelectedIndex() + by, list.getItemCount()));
    }

    public static JPanel row(Component... parts) {
        JPanel row = new JPanel(new FlowLayout(FlowLayout.LEFT, 3, 0));
        List.of(parts).forEach(row::add);
        return row;
    }

    /** A component above a row of buttons. */
    public static JPanel aboveButtons(Component content, Component... buttons) {
        JPanel row = row(buttons);
        row.setBorder(BorderFactory.createEmptyBorder(3, 0, 3, 0));
        JPanel panel = new JPanel(new BorderLayout());
        panel.add(content);
        panel.add(row, BorderLayout.SOUTH);
        return panel;
    }

    public static JTabbedPane tabs(List<LazyTab> tabs) {
        JTabbedPane pane = plain(new JTabbedPane());
        pane.addChangeListener(event -> {
            if (pane.getSelectedComponent() instanceof JPanel holder && holder.getComponentCount() == 0) {
                holder.add(tabs.get(pane.getSelectedIndex()).content().get());
            }
        });
        tabs.forEach(tab -> pane.addTab(tab.title(), new JPanel(new BorderLayout())));
        return pane;
    }
}
