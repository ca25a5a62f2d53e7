package org.flatcorr.plugin.view;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.Plot;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import ij.text.TextWindow;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Where one command puts its images, plots and tables. With a screen it lays their windows out side by side. Without
 * one, a macro can still select the images and read the Results table.
 */
public final class OutputWindows {
    private static final String RESULTS = "Results";
    private static final String OURS = "FlatCorr";
    private static final int GAP = 6;
    private static final int CASCADE = 36;
    private static final int TABLE_HEIGHT = 300;
    private static final int LOG_HEIGHT = 240;

    private final boolean wanted;
    private final boolean byHand;
    private final boolean screen = !GraphicsEnvironment.isHeadless() && IJ.getInstance() != null;
    private final List<Window> firstLayer = new ArrayList<>();
    private int x;
    private int y;
    private int rowHeight;
    private int layer;

    /**
     * The windows of one run of a command.
     *
     * @param wanted false to open no window but the Log
     */
    public OutputWindows(boolean wanted) {
        this(wanted, false);
    }

    /**
     * The windows of one run of a command.
     *
     * @param wanted false to open no window but the Log
     * @param byHand true for a run from the menu while the recorder is off. No code will look for its images and
     *     tables, so a result needs only its own window.
     */
    public OutputWindows(boolean wanted, boolean byHand) {
        this.wanted = wanted;
        this.byHand = byHand;
    }

    /** Whether anyone, a person or a macro, can get at an image. */
    public boolean takesImages() {
        return wanted && (screen || IJ.isMacro());
    }

    public boolean opensWindows() {
        return wanted && screen && !Interpreter.isBatchMode();
    }

    boolean byHand() {
        return byHand && opensWindows();
    }

    public void log(String text) {
        text.lines().forEach(IJ::log);
    }

    public void show(ImagePlus image) {
        if (takesImages()) {
            image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
            image.show();
        }
    }

    /** Shows an image whose few pixels are each worth a look, enlarged and with a colour bar. */
    public void showEnlarged(ImagePlus image, int side, String note, Optional<Path> report) {
        if (opensWindows()) {
            image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
            place(MapWindow.open(image, side, note, report));
        } else {
            show(image);
        }
    }

    void show(Plot plot) {
        if (opensWindows()) {
            place(plot.show());
        } else if (takesImages()) {
            show(plot.getImagePlus());
        }
    }

    /** Makes a table the Results, which is the only one that a headless macro can read. The user's own is kept. */
    public void showAsResults(ResultsTable table) {
        TextWindow window = screen ? ResultsTable.getResultsWindow() : null;
        ResultsTable earlier = Analyzer.getResultsTable();
        if (window != null && earlier.size() > 0 && !Tables.isOurs(earlier)) {
            IJ.renameResults(WindowManager.makeUniqueName(RESULTS + " before " + OURS));
        }
        Analyzer.setResultsTable(table);
        table.setPrecision(Tables.PLACES);
        if (wanted && screen) {
            table.show(RESULTS);
            Analyzer.setUnsavedMeasurements(false);
            placeInColumn(ResultsTable.getResultsWindow(), WindowManager.getWindow("Log"));
        }
    }

    void show(String title, Supplier<ResultsTable> table) {
        if (opensWindows()) {
            table.get().show(title);
            Window window = WindowManager.getWindow(title);
            window.setBounds(new Rectangle(nextPlace(640, 320, window), new Dimension(640, 320)));
        }
    }

    /** Raises the windows that had room over those that had none, and makes an image the current one. */
    public void finish(ImagePlus current) {
        if (layer > 0) {
            for (Window window : firstLayer) {
                // Focus would make it the current image, perhaps only after a macro has gone on.
                window.setAutoRequestFocus(false);
                window.toFront();
                window.setAutoRequestFocus(true);
            }
        }
        IJ.selectWindow(current.getID());
    }

    /** The table with the Log below it, as wide as their text if the row has room. */
    private void placeInColumn(Window table, Window log) {
        if (table != null && log != null) {
            int width = Math.max(560, Math.min(880, GUI.getMaxWindowBounds(IJ.getInstance()).width - x));
            Point corner = nextPlace(width, TABLE_HEIGHT + GAP + LOG_HEIGHT, table, log);
            table.setBounds(corner.x, corner.y, width, TABLE_HEIGHT);
            log.setBounds(corner.x, corner.y + TABLE_HEIGHT + GAP, width, LOG_HEIGHT);
        }
    }

    private void place(Window window) {
        if (window != null) {
            // A window that has just appeared may not know its size yet.
            Dimension size = window.getPreferredSize();
            window.setLocation(nextPlace(size.width, size.height, window));
        }
    }

    /** Fills the screen below ImageJ's main window row by row, then starts again a little lower. */
    private Point nextPlace(int width, int height, Window... windows) {
        Rectangle free = GUI.getMaxWindowBounds(IJ.getInstance());
        Rectangle main = IJ.getInstance().getBounds();
        int top = main.y < free.y + free.height / 4 ? main.y + main.height + GAP : free.y;
        if (x > 0 && x + width > free.width) {
            x = layer * CASCADE;
            y += rowHeight + GAP;
            rowHeight = 0;
        }
        if (y > 0 && top + y + height > free.y + free.height) {
            layer++;
            x = layer * CASCADE;
            y = layer * CASCADE;
        }
        if (layer == 0) {
            firstLayer.addAll(List.of(windows));
        }
        Point corner = new Point(free.x + x, top + y);
        x += width + GAP;
        rowHeight = Math.max(rowHeight, height);
        return corner;
    }
}
