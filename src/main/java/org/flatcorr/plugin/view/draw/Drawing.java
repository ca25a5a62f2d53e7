package org.flatcorr.plugin.view.draw;

import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;

/** A figure that fits itself to the room that it is given. */
public interface Drawing {
    String title();

    /** What the figure shows, in a sentence or two. */
    String caption();

    /** Draws the figure without its title, on a white ground. */
    void draw(Graphics2D graphics, Dimension size);

    /**
     * The figure below its title.
     *
     * @param scale the image's pixels for each one of {@code size}
     */
    default BufferedImage picture(Dimension size, int scale) {
        int head = 2 * Pen.LINE;
        BufferedImage picture =
                new BufferedImage(scale * size.width, scale * (size.height + head), BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = picture.createGraphics();
        graphics.scale(scale, scale);
        new Pen(graphics, new Dimension(size.width, head)).fitted(title(), size.width / 2.0, 20, size.width - 8);
        graphics.translate(0, head);
        draw(graphics, size);
        graphics.dispose();
        return picture;
    }
}
