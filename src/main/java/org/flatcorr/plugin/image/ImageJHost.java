package org.flatcorr.plugin.image;

import ij.IJ;
import ij.ImagePlus;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.job.Host;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.scijava.Context;
import org.scijava.app.StatusService;
import org.scijava.task.Task;
import org.scijava.task.TaskService;

/** Progress in ImageJ's status bar and Fiji's task monitor, and cancellation from either. */
public final class ImageJHost implements Host, AutoCloseable {
    private static final int STEPS = 200;

    private final Thread owner = Thread.currentThread();
    private final Optional<Context> context;
    private final OpenImages images;
    private final UnaryOperator<String> spelling;
    private final Set<String> warned = new LinkedHashSet<>();
    private final Optional<StatusService> status;
    private final Optional<Task> task;
    private String stage = "";
    private int step;
    /** A virtual stack goes on reading after its command has ended, and must not be cancelled then. */
    private volatile boolean closed;

    /**
     * The host of one run.
     *
     * @param spelling puts the options in a warning as the user gave them
     */
    public ImageJHost(String title, Optional<Context> context, OpenImages images, UnaryOperator<String> spelling) {
        this.spelling = spelling;
        this.images = images;
        this.context = context;
        status = context.map(services -> services.getService(StatusService.class));
        task = context.map(services -> services.getService(TaskService.class))
                .map(tasks -> tasks.createTask("FlatCorr: " + title));
        task.ifPresent(running -> {
            running.setProgressMaximum(STEPS);
            running.setCancelCallBack(() -> {});
            running.start();
        });
        IJ.resetEscape();
    }

    @Override
    public synchronized void report(String newStage, double fraction) {
        int newStep = (int) Math.min(STEPS - 1, fraction * STEPS);
        if (closed || (newStage.equals(stage) && newStep <= step)) {
            return;
        }
        stage = newStage;
        step = newStep;
        String text = "FlatCorr: " + stage + " (Esc cancels)";
        if (status.isPresent()) {
            status.get().showStatus(step, STEPS, text);
        } else {
            IJ.showStatus(text);
            IJ.showProgress((double) step / STEPS);
        }
        task.ifPresent(running -> {
            running.setStatusMessage(newStage);
            running.setProgressValue(newStep);
        });
    }

    @Override
    public boolean isCancelled() {
        return !closed
                && (IJ.escapePressed()
                        || owner.isInterrupted()
                        || (task.isPresent() && task.get().isCanceled()));
    }

    @Override
    public synchronized void warn(String message) {
        if (warned.add(message)) {
            log("Warning: " + spelling.apply(message));
        }
    }

    /** The result with every warning so far. Those about open images and selections are the host's, and no job's. */
    public synchronized Result withAllWarnings(Result result) {
        return result.withWarningsFirst(warned.stream()
                .filter(warning -> !result.warnings().contains(warning))
                .toList());
    }

    /** The name under which a job finds this very image, even where another has its title. */
    public String nameOf(ImagePlus image) {
        return RampStack.fileFor(image).orElseGet(() -> images.add(image));
    }

    /** Writes a sentence to the Log. */
    public static void log(String text) {
        // The Log window does not wrap, and a console's lines are searched.
        (IJ.getInstance() == null ? List.of(text) : TextSummary.wrap(text)).forEach(IJ::log);
    }

    @Override
    public ForeignOpener opener() {
        return new HostImages(context, images, this);
    }

    @Override
    public void close() {
        closed = true;
        task.ifPresent(Task::finish);
        status.ifPresent(StatusService::clearStatus);
        IJ.showStatus("");
        IJ.showProgress(1.0);
    }
}
