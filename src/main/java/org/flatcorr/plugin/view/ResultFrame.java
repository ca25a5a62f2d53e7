package org.flatcorr.plugin.view;

import ij.IJ;
import ij.ImageListener;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.PlugInFrame;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.swing.JRootPane;

/** The window of one result. It is in ImageJ's Window menu, and no later run or measurement changes it. */
final class ResultFrame extends PlugInFrame implements ImageListener {
    private static final long serialVersionUID = 1L;

    private final transient ResultTabs tabs;
    private final transient List<ImagePlus> companions = new ArrayList<>();

    private ResultFrame(String title, ResultTabs tabs) {
        super(title);
        this.tabs = tabs;
    }

    /**
     * Opens the window, and waits until it has its place.
     *
     * @param focused false to leave the focus, which a macro's {@code run("Close")} follows, where it is
     */
    static ResultFrame open(SavedResult saved, StagePart part, Map<String, String> truth, boolean focused) {
        Supplier<ResultFrame> opening = () -> {
            ResultFrame frame = new ResultFrame(
                    Screen.unusedTitle(saved.name() + " - FlatCorr: " + part.title()),
                    new ResultTabs(saved, part, truth));
            JRootPane root = new JRootPane();
            root.setContentPane(frame.tabs.component());
            frame.add(root);
            frame.setMinimumSize(new Dimension(420, 360));
            frame.setBounds(Screen.roomFor(frame).forResult());
            frame.setAutoRequestFocus(focused);
            WindowManager.addWindow(frame);
            frame.setVisible(true);
            Screen.moveLogAside();
            return frame;
        };
        return EventQueue.isDispatchThread()
                ? opening.get()
                : CompletableFuture.supplyAsync(opening, EventQueue::invokeLater)
                        .join();
    }

    void showSuperPixel(int index) {
        tabs.showSuperPixel(index);
    }

    /** A macro that closes these images is clearing up after the run, and would leave a window for each detector. */
    void closeWith(List<ImagePlus> images) {
        companions.addAll(images);
        ImagePlus.addImageListener(this);
    }

    @Override
    public void imageClosed(ImagePlus closed) {
        if (companions.remove(closed) && companions.isEmpty() && IJ.isMacro()) {
            close();
        }
    }

    @Override
    public void imageOpened(ImagePlus opened) {}

    @Override
    public void imageUpdated(ImagePlus updated) {}

    @Override
    public void close() {
        ImagePlus.removeImageListener(this);
        super.close();
    }
}
