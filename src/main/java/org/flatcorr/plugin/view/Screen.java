package org.flatcorr.plugin.view;

import ij.IJ;
import ij.WindowManager;
import ij.gui.GUI;
import java.awt.Dimension;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.plugin.view.widget.Placement;

/** The windows that are open in ImageJ, and the room between them. */
final class Screen {
    private static final int MAIN_HEIGHT = 110;

    private Screen() {}

    /** The title, with a number if a window has it already. */
    static String unusedTitle(String title) {
        String unused = title;
        for (int n = 1; WindowManager.getWindow(unused) != null || WindowManager.getImage(unused) != null; n++) {
            unused = title + "-" + n;
        }
        return unused;
    }

    static void place(Window window, Dimension size) {
        window.setBounds(roomFor(window).forWindow(size));
    }

    /** Moves a window that lays itself out. One that has just appeared may not know its size yet. */
    static void place(Window window) {
        window.setLocation(roomFor(window).forWindow(window.getPreferredSize()).getLocation());
    }

    /** The Log opens wherever ImageJ likes. This moves it if it lies on a result window. */
    static void moveLogAside() {
        Window log = WindowManager.getWindow("Log");
        if (log != null && roomFor(log).results().stream().anyMatch(log.getBounds()::intersects)) {
            place(log, log.getSize());
            log.toBack();
        }
    }

    /** The screen above or below ImageJ's main window, if that lies near an edge, with all windows but one. */
    static Placement roomFor(Window window) {
        Rectangle free = new Rectangle(GUI.getMaxWindowBounds(IJ.getInstance()));
        Rectangle main = IJ.getInstance().getBounds();
        // Fiji runs the macro of its command line before it lays its main window out.
        main.setSize(Math.max(main.width, 1), Math.max(main.height, MAIN_HEIGHT));
        int above = main.y - free.y;
        int below = free.y + free.height - (main.y + main.height);
        if (main.intersects(free) && Math.max(above, below) > 0.7 * free.height) {
            free.setBounds(free.x, below > above ? main.y + main.height : free.y, free.width, Math.max(above, below));
        }
        List<Rectangle> results = new ArrayList<>();
        List<Rectangle> others = new ArrayList<>();
        for (Frame frame : Frame.getFrames()) {
            if (frame.isShowing() && frame.getState() == Frame.NORMAL && !frame.equals(window)) {
                (frame instanceof ResultFrame ? results : others).add(frame.getBounds());
            }
        }
        return new Placement(free, results, others);
    }
}
