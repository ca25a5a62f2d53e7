package org.flatcorr.plugin.view;

import ij.IJ;
import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.StackWindow;
import ij.plugin.BrowserLauncher;
import ij.process.ImageProcessor;
import java.awt.BorderLayout;
import java.awt.Button;
import java.awt.Canvas;
import java.awt.Choice;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Panel;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.flatcorr.base.Text;

/** An ordinary image window, enlarged, with a strip below that lists the slices and gives the colour scale. */
final class MapWindow {
    private MapWindow() {}

    /**
     * @param side the length of the image's longer side on the screen
     * @param report a page for which the window gets a button
     */
    static ImageWindow open(ImagePlus image, int side, String note, Optional<Path> report) {
        Legend legend = new Legend(image, side, note);
        Panel strip = new Panel(new BorderLayout(0, 2));
        strip.add(legend);
        if (image.getStackSize() > 1) {
            strip.add(legend.list, BorderLayout.NORTH);
        }
        report.ifPresent(page -> strip.add(reportButton(page), BorderLayout.SOUTH));
        ImageCanvas canvas = new Enlarged(image, side, strip);
        ImageWindow window = image.getStackSize() > 1 ? new StackWindow(image, canvas) : new ImageWindow(image, canvas);
        ImagePlus.addImageListener(legend);
        window.addWindowListener(new WindowAdapter() {
            @Override
            public void windowClosed(WindowEvent event) {
                ImagePlus.removeImageListener(legend);
            }
        });
        return window;
    }

    /** Reports the index of each pixel that is clicked, row after row, while the image keeps its size. */
    static void onClick(ImagePlus image, IntConsumer listener) {
        Rectangle whole = new Rectangle(image.getWidth(), image.getHeight());
        ImageCanvas canvas = image.getCanvas();
        canvas.addMouseListener(new MouseAdapter() {
            @Override
            public void mouseClicked(MouseEvent event) {
                int x = canvas.offScreenX(event.getX());
                int y = canvas.offScreenY(event.getY());
                if (whole.contains(x, y) && image.getWidth() == whole.width && image.getHeight() == whole.height) {
                    listener.accept(y * whole.width + x);
                }
            }
        });
    }

    static void browse(Path page) {
        new Thread(() -> new BrowserLauncher().run(page.toUri().toString()), "flatcorr-browser").start();
    }

    private static Button reportButton(Path page) {
        Button button = new Button("Open the report");
        button.setFocusable(false);
        button.addActionListener(event -> browse(page));
        return button;
    }

    /** ImageJ zooms to 32 times at most, which leaves a 5×5 kernel the size of a stamp. */
    private static final class Enlarged extends ImageCanvas {
        private static final long serialVersionUID = 1L;
        private final int side;
        private final Panel strip;

        Enlarged(ImagePlus image, int side, Panel strip) {
            super(image);
            this.side = side;
            this.strip = strip;
        }

        /** A new window first calls this just before it lays itself out and appears. */
        @Override
        public void setMagnification(double zoom) {
            if (strip.getParent() == null && getParent() != null) {
                getParent().add(strip);
                magnification = (double) side / Math.max(imageWidth, imageHeight);
                setSize((int) (magnification * imageWidth), (int) (magnification * imageHeight));
            } else {
                super.setMagnification(zoom);
                magnification = Math.max(magnification, zoom);
            }
        }
    }

    private static final class Legend extends Canvas implements ImageListener {
        private static final long serialVersionUID = 1L;
        private final transient ImagePlus image;
        private final String note;
        private final Choice list = new Choice();

        Legend(ImagePlus image, int width, String note) {
            this.image = image;
            this.note = note;
            setPreferredSize(new Dimension(width, 53 + 15 * (int) note.lines().count()));
            for (int slice = 1; slice <= image.getStackSize(); slice++) {
                list.add(name(slice));
            }
            list.setPreferredSize(new Dimension(width, 26));
            list.setFocusable(false);
            list.select(image.getCurrentSlice() - 1);
            list.addItemListener(event -> image.setPosition(list.getSelectedIndex() + 1));
            setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 11));
            setFocusable(false);
        }

        @Override
        public void paint(Graphics graphics) {
            ImageProcessor pixels = image.getProcessor();
            if (pixels == null || !(graphics instanceof Graphics2D pen)) {
                return;
            }
            pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
            int width = getWidth();
            for (int x = 0; x < width; x++) {
                pen.setColor(new Color(pixels.getColorModel().getRGB(1 + x * 255 / width)));
                pen.drawLine(x, 20, x, 31);
            }
            pen.setColor(Color.BLACK);
            pen.drawString(name(image.getCurrentSlice()), 0, 13);
            String high = figure(image.getDisplayRangeMax());
            pen.drawString(figure(image.getDisplayRangeMin()), 0, 46);
            pen.drawString(high, width - pen.getFontMetrics().stringWidth(high), 46);
            pen.setColor(Color.DARK_GRAY);
            List<String> lines = note.lines().toList();
            for (int i = 0; i < lines.size(); i++) {
                pen.drawString(lines.get(i), 0, 63 + 15 * i);
            }
        }

        private String name(int slice) {
            String label = image.getStack().getSliceLabel(slice);
            return label == null ? "" : label.lines().reduce("", (first, last) -> last);
        }

        private static String figure(double value) {
            return Math.abs(value) >= 1000 ? IJ.d2s(value, 0) : Text.format("%.4g", value);
        }

        @Override
        public void imageUpdated(ImagePlus updated) {
            if (updated.getID() == image.getID()) {
                // A slice that the user has added or deleted leaves the list behind.
                list.setEnabled(list.getItemCount() == image.getStackSize());
                if (list.isEnabled()) {
                    list.select(image.getCurrentSlice() - 1);
                }
                repaint();
            }
        }

        @Override
        public void imageOpened(ImagePlus opened) {}

        @Override
        public void imageClosed(ImagePlus closed) {}
    }
}
