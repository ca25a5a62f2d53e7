package org.flatcorr.plugin.view;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.gui.StackWindow;
import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import ij.text.TextWindow;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.Window;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.report.TextSummary;

/**
 * Where one command puts its images, plots and tables. With a screen it finds room for their windows. Without one, a
 * macro can still select the images and read the Results table.
 */
public final class OutputWindows {
    private static final String RESULTS = "Results";
    private static final String OURS = "FlatCorr";
    private static final Dimension TABLE = new Dimension(680, 280);

    private final boolean wanted;
    private final boolean byHand;
    private final boolean screen = !GraphicsEnvironment.isHeadless() && IJ.getInstance() != null;

    /**
     * The windows of a run by a macro or a script.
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

    /** Logs sentences. The Log window does not wrap, and a console's lines are searched. */
    public void logWrapped(String text) {
        text.lines()
                .flatMap(line -> opensWindows() ? TextSummary.wrap(line).stream() : Stream.of(line))
                .forEach(IJ::log);
    }

    public void show(ImagePlus image) {
        if (takesImages()) {
            image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
            image.show();
            if (image.getWindow() != null) {
                Screen.place(image.getWindow());
            }
            // A new window has its slider at the first frame, whichever it shows.
            if (image.getWindow() instanceof StackWindow window) {
                window.updateSliceSelector();
            }
        }
    }

    /** Shows an image whose few pixels are each worth a look, enlarged and with a colour bar. */
    public void showEnlarged(ImagePlus image, int side, String note, Optional<Path> report) {
        if (opensWindows()) {
            image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
            Screen.place(MapWindow.open(image, side, note, report));
        } else {
            show(image);
        }
    }

    void show(Plot plot) {
        if (opensWindows()) {
            Optional.ofNullable(plot.show()).ifPresent(Screen::place);
        } else if (takesImages()) {
            show(plot.getImagePlus());
        }
    }

    /** Makes a table the Results, which is the only one that a headless macro can read. The user's own is kept. */
    public void showAsResults(ResultsTable table) {
        TextWindow window = screen ? ResultsTable.getResultsWindow() : null;
        ResultsTable earlier = Analyzer.getResultsTable();
        if (window != null && earlier.size() > 0 && !Tables.isOurs(earlier)) {
            IJ.renameResults(RESULTS, Screen.unusedTitle(RESULTS + " before " + OURS));
        }
        Analyzer.setResultsTable(table);
        table.setPrecision(Tables.PLACES);
        if (wanted && screen) {
            show(RESULTS, table);
            Analyzer.setUnsavedMeasurements(false);
        }
    }

    /** Shows a table in the window of that title, which is opened if there is none. */
    void show(String title, ResultsTable table) {
        boolean opened = WindowManager.getWindow(title) == null;
        table.show(title);
        Window window = WindowManager.getWindow(title);
        if (opened && window != null) {
            Screen.place(window, TABLE);
        }
    }

    /** Makes an image the current one. */
    public void finish(ImagePlus current) {
        IJ.selectWindow(current.getID());
    }
}
