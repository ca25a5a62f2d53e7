package org.flatcorr.plugin.view;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.awt.Dimension;
import java.util.Optional;
import java.util.function.Supplier;
import javax.swing.JButton;
import org.flatcorr.plugin.view.draw.Drawing;
import org.flatcorr.plugin.view.widget.Widgets;
import org.flatcorr.result.display.Chart;

/**
 * Opens parts of a result window as ImageJ's own images, plots and tables. None replaces an earlier one.
 *
 * @param detector the name that each title ends with
 */
record Opener(String detector) {
    /** The side of an enlarged map or kernel on the screen. Two fit beside a result window on a laptop. */
    static final int SIDE = 330;

    /** A figure is twice this in pixels: 300 to the inch across a journal's column of 88 mm. */
    private static final Dimension FIGURE = new Dimension(520, 380);

    private static OutputWindows desk() {
        return new OutputWindows(true, true);
    }

    JButton figureButton(String label, Supplier<Drawing> drawing) {
        return Widgets.button(
                label,
                "Opens the figure as an RGB image, with its axes and any colour bar",
                () -> figure(drawing.get()));
    }

    void figure(Drawing drawing) {
        image(new ImagePlus(drawing.title(), drawing.picture(FIGURE, 2)));
    }

    void image(ImagePlus image) {
        image.setTitle(title(image.getTitle()));
        desk().show(image);
    }

    void enlarged(ImagePlus image, String note) {
        image.setTitle(title(image.getTitle()));
        desk().showEnlarged(image, SIDE, note, Optional.empty());
    }

    void plot(Chart chart) {
        chart.panels().forEach(panel -> desk().show(Plots.of(panel, title(panel.title()))));
    }

    void table(String what, ResultsTable table) {
        table.setPrecision(Tables.PLACES);
        desk().show(title(what), table);
    }

    private String title(String what) {
        return Screen.unusedTitle(what + " - " + detector);
    }
}
