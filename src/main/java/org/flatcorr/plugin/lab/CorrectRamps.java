package org.flatcorr.plugin.lab;

import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flatcorr.analysis.correct.CorrectedImage;
import org.flatcorr.analysis.correct.CorrectionOptions;
import org.flatcorr.analysis.correct.CorrectionStep;
import org.flatcorr.io.corrected.CorrectedFolder;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.CorrectJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.JobCommand;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.image.ImageJHost;
import org.flatcorr.plugin.image.RampStack;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.result.display.Span;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** The shell's {@code correct}. Without an output folder, the corrected ramps open as stacks. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + CorrectRamps.LABEL, headless = true)
public final class CorrectRamps extends JobCommand {
    static final String LABEL = "Correct Ramps...";

    /** The property that marks a corrected stack. */
    private static final String CORRECTED = "flatcorr.corrected";

    @Parameter(required = false, persist = false)
    Object ramps,
            calibration,
            out,
            overwrite,
            steps,
            saturation,
            edges,
            reset_frame,
            threads,
            polarity,
            reference_columns,
            read_pattern,
            groups,
            hdu,
            ramp_length,
            reverse_frames,
            stripe;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "The corrected ramps, if no folder was given.")
    List<ImagePlus> images;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "The files, if a folder was given.")
    List<File> files;

    public CorrectRamps() {
        super(new Action<>(
                LABEL,
                new CorrectAndShow(),
                OptionValues.NONE,
                List.of(
                        new Field(CorrectJob.RAMPS, "Ramps (empty: the current image)"),
                        new Field(CorrectJob.CALIBRATION, "Calibration folder"),
                        new Field(CorrectionOptions.STEPS, "Steps (empty: all)"),
                        new Field(OutputOptions.OUT, "Output folder (empty: open them)"),
                        new Field(OutputOptions.OVERWRITE, "Overwrite earlier files")),
                CorrectRamps::show,
                (outcome, opener) -> Map.of("images", outcome.images, "files", outcome.files)));
    }

    private static void show(Corrected outcome, OutputWindows desk) {
        desk.logWrapped(outcome.text);
        outcome.images.forEach(desk::show);
    }

    private record Corrected(List<ImagePlus> images, List<File> files, String text) {}

    private static final class CorrectAndShow implements Job<Corrected> {
        private final CorrectJob job = new CorrectJob();

        @Override
        public String name() {
            return job.name();
        }

        @Override
        public String summary() {
            return job.summary();
        }

        @Override
        public List<Option<?>> options() {
            return job.options();
        }

        @Override
        public Corrected run(OptionValues given, Host host) {
            ImagePlus current = WindowManager.getCurrentImage();
            OptionValues values = !given.has(CorrectJob.RAMPS) && current != null && host instanceof ImageJHost imageJ
                    ? given.with(CorrectJob.RAMPS, imageJ.nameOf(uncorrected(current)))
                    : given;
            if (values.has(OutputOptions.OUT)) {
                List<CorrectedFolder.CorrectedOutput> written = job.run(values, host);
                return new Corrected(
                        List.of(),
                        written.stream().map(one -> one.file().toFile()).toList(),
                        job.describe(written));
            }
            List<ImagePlus> stacks = CorrectJob.inMemory(CorrectJob.calibration(values, host), values, host).stream()
                    .map(CorrectRamps::stack)
                    .toList();
            return new Corrected(
                    stacks,
                    List.of(),
                    stacks.stream().map(ImagePlus::getInfoProperty).collect(Collectors.joining("\n")));
        }

        @Override
        public String describe(Corrected outcome) {
            return outcome.text;
        }
    }

    /** A run leaves its own stack as the current image, where a second run would find it. */
    private static ImagePlus uncorrected(ImagePlus current) {
        if (current.getProp(CORRECTED) != null) {
            throw new OptionException(
                    CorrectJob.RAMPS,
                    "The current image, \"" + current.getTitle()
                            + "\", is corrected already. Select a raw ramp, or give --ramps.");
        }
        return current;
    }

    private static ImagePlus stack(CorrectedImage corrected) {
        ImageStack stack = new ImageStack(corrected.width(), corrected.height());
        for (float[] frame : corrected.frames()) {
            stack.addSlice("frame " + (stack.size() + 1), frame);
        }
        String name = corrected.plan().ramp().name().replaceFirst("^" + ForeignOpener.IMAGE_PREFIX, "");
        ImagePlus image = new ImagePlus(new File(name).getName() + " corrected", stack);
        Set<CorrectionStep> steps = corrected.plan().steps();
        long saturated = corrected.saturated();
        image.setProperty("Info", CorrectJob.line(name, steps, saturated));
        image.getCalibration().setValueUnit(steps.contains(CorrectionStep.GAIN) ? "e" : "DN");
        image.setSlice(stack.size());
        image.setProp(CORRECTED, "true");
        Span range = RampStack.range(image.getProcessor());
        image.setDisplayRange(range.low(), range.high());
        return image;
    }
}
