package org.flatcorr.plugin.view.widget;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.util.function.BiConsumer;
import javax.swing.JPanel;

/** Shows a figure at whatever size it gets. */
public final class DrawingPane extends JPanel {
    private static final long serialVersionUID = 1L;

    private transient BiConsumer<Graphics2D, Dimension> painter = (graphics, size) -> {};

    public DrawingPane() {
        setBackground(Color.WHITE);
    }

    public void display(BiConsumer<Graphics2D, Dimension> figure) {
        painter = figure;
        repaint();
    }

    @Override
    protected void paintComponent(Graphics graphics) {
        super.paintComponent(graphics);
        Graphics2D copy = (Graphics2D) graphics.create();
        painter.accept(copy, getSize());
        copy.dispose();
    }
}
