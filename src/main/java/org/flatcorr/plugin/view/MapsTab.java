package org.flatcorr.plugin.view;

import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Cursor;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.GridLayout;
import java.awt.event.ActionEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.swing.AbstractAction;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.KeyStroke;
import org.flatcorr.plugin.view.draw.ChartDrawing;
import org.flatcorr.plugin.view.draw.Drawing;
import org.flatcorr.plugin.view.draw.MapDrawing;
import org.flatcorr.plugin.view.widget.DrawingPane;
import org.flatcorr.plugin.view.widget.TextPane;
import org.flatcorr.plugin.view.widget.Widgets;
import org.flatcorr.ramp.Grid;
import org.flatcorr.report.figure.Html;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;

/** A map chosen from a list, beside its histogram, and above the super-pixel that was last clicked. */
final class MapsTab {
    private final StagePart part;
    private final Result result;
    private final Opener opener;
    private final List<Column> maps;
    private final JComboBox<String> list;
    private final JCheckBox errors = Widgets.plain(new JCheckBox("Errors"));
    private final DrawingPane map = new DrawingPane();
    private final DrawingPane histogram = new DrawingPane();
    private final TextPane caption = TextPane.ofLines(2);
    private final TextPane status = TextPane.ofLines(2);
    private final DrawingPane ramp = new DrawingPane();
    private final DrawingPane kernel = new DrawingPane();
    private final JButton histogramButton;
    private int selected;

    MapsTab(StagePart part, Opener opener) {
        this.part = part;
        this.result = part.result();
        this.opener = opener;
        maps = part.maps();
        list = Widgets.list(
                maps.stream().map(column -> Images.entry(result, column)).toList());
        list.addActionListener(event -> refresh());
        errors.setToolTipText("Shows each super-pixel's statistical error in place of its value");
        errors.addActionListener(event -> refresh());
        histogramButton = opener.figureButton(
                "Histogram as image", () -> view().histogram().orElseThrow());
        map.setCursor(Cursor.getPredefinedCursor(Cursor.CROSSHAIR_CURSOR));
        map.setToolTipText("Click a super-pixel to see it below. The arrow keys move on.");
        map.addMouseListener(new MouseAdapter() {
            @Override
            public void mousePressed(MouseEvent event) {
                map.requestFocusInWindow();
                view().map().cellAt(event.getPoint(), map.getSize()).ifPresent(MapsTab.this::select);
            }
        });
        moveWith("LEFT", -1, 0);
        moveWith("RIGHT", 1, 0);
        moveWith("UP", 0, -1);
        moveWith("DOWN", 0, 1);
        select(IntStream.range(0, result.grid().count())
                .filter(i -> result.superPixels().get(i).isGood())
                .findFirst()
                .orElse(0));
    }

    JComponent component() {
        JPanel figures = new JPanel(new GridBagLayout());
        figures.setBackground(Color.WHITE);
        boolean detailed =
                superPixel().ramp().isPresent() || superPixel().kernel().isPresent();
        if (detailed) {
            addRow(figures, pair(map, histogram), 0.56);
        } else {
            addRow(figures, map, 0.65);
            addRow(figures, histogram, 0.35);
        }
        addRow(figures, caption.component(), 0);
        addRow(figures, status.component(), 0);
        if (detailed) {
            addRow(figures, pair(ramp, kernel), 0.44);
        }
        JButton superPixelButton =
                Widgets.button("Super-pixel as images", "Opens its ramp and its kernel", this::openSuperPixel);
        superPixelButton.setVisible(detailed);
        JPanel tab = new JPanel(new BorderLayout());
        tab.add(Widgets.chooser(list, errors), BorderLayout.NORTH);
        tab.add(figures);
        return Widgets.aboveButtons(
                tab,
                opener.figureButton("Map as image", () -> view().map()),
                histogramButton,
                superPixelButton,
                Widgets.button("Stack", "Opens all maps, or all errors, as a 32-bit stack", this::openStack),
                Widgets.button(
                        "Table",
                        "Opens a table with a row for each super-pixel",
                        () -> opener.table(Tables.SUPER_PIXELS, Tables.superPixels(result, part.columns()))));
    }

    void select(int superPixel) {
        selected = superPixel;
        refresh();
    }

    private Column column() {
        return maps.get(list.getSelectedIndex());
    }

    private MapView view() {
        return new MapView(result, column(), errors.isSelected() && column().hasErrors());
    }

    private SuperPixelView superPixel() {
        return new SuperPixelView(result, selected);
    }

    private void refresh() {
        errors.setEnabled(column().hasErrors());
        MapView view = view();
        MapDrawing drawing = view.map();
        map.display((graphics, size) -> {
            drawing.draw(graphics, size);
            drawing.mark(graphics, size, selected);
        });
        Optional<ChartDrawing> counts = view.histogram();
        histogram.display((graphics, size) -> counts.ifPresent(figure -> figure.draw(graphics, size)));
        histogramButton.setEnabled(counts.isPresent());
        caption.show(new Html()
                .note(drawing.caption() + " " + counts.map(Drawing::caption).orElse("")));
        status.show(superPixel().status(column()));
        superPixel().ramp().ifPresent(figure -> ramp.display(figure::draw));
        superPixel().kernel().ifPresent(figure -> kernel.display(figure::draw));
    }

    private void openSuperPixel() {
        superPixel().ramp().ifPresent(opener::figure);
        superPixel().kernel().ifPresent(opener::figure);
    }

    private void openStack() {
        List<Column> slices = view().errors() ? part.mapsWithErrors() : maps;
        ImagePlus stack = view().errors() ? Images.errorMaps(result, slices) : Images.maps(result, slices);
        stack.setPosition(slices.stream().map(Column::quantity).toList().indexOf(column().quantity()) + 1);
        opener.enlarged(ResultViews.marked(result, stack), Images.MAP_NOTE);
        MapWindow.onClick(stack, this::select);
    }

    private void moveWith(String key, int dx, int dy) {
        map.getInputMap().put(KeyStroke.getKeyStroke(key), key);
        map.getActionMap().put(key, new AbstractAction() {
            @Override
            public void actionPerformed(ActionEvent event) {
                Grid grid = result.grid();
                select(Math.floorMod(grid.row(selected) + dy, grid.rows()) * grid.columns()
                        + Math.floorMod(grid.column(selected) + dx, grid.columns()));
            }
        });
    }

    private static JPanel pair(JComponent left, JComponent right) {
        JPanel pair = new JPanel(new GridLayout(1, 2));
        pair.add(left);
        pair.add(right);
        return pair;
    }

    /** Adds a row that gets a share of the spare height. */
    private static void addRow(JPanel panel, JComponent row, double share) {
        GridBagConstraints place = new GridBagConstraints();
        place.gridx = 0;
        place.weightx = 1;
        place.weighty = share;
        place.fill = GridBagConstraints.BOTH;
        panel.add(row, place);
    }
}
