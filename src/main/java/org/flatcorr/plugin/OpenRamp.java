package org.flatcorr.plugin;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.Field;
import org.flatcorr.plugin.image.RampStack;
import org.flatcorr.plugin.view.OutputWindows;
import org.flatcorr.ramp.Ramp;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Shows a ramp as a virtual stack. */
@Plugin(type = Command.class, menuPath = JobCommand.MENU + OpenRamp.LABEL, headless = true)
public final class OpenRamp extends JobCommand {
    static final String LABEL = "Open Ramp...";

    private static final Option<String> FILE = Option.many(
            "file", Syntax.filePattern(), "The ramp's file; or a folder, pattern or list of files with one read each.");
    private static final Option<Integer> RAMP = Option.of(
            "ramp", Syntax.integer(1, 1_000_000), 1, "Which ramp to show, from 1, where the files hold several.");
    private static final Option<Boolean> DIFFERENCES =
            Option.flag("differences", "Shows each frame less the one before it.");

    @Parameter(required = false, persist = false)
    Object file, ramp, differences, hdu, reference_columns;

    @Parameter(type = ItemIO.OUTPUT, required = false, description = "The ramp. Closing it closes its file.")
    ImagePlus image;

    public OpenRamp() {
        super(new Action<>(
                LABEL,
                new OpenRampJob(),
                OptionValues.NONE,
                List.of(
                        new Field(FILE, "File"),
                        new Field(RAMP, "Ramp in the file (from 1)"),
                        new Field(DIFFERENCES, "Frame differences")),
                OpenRamp::show,
                (opened, images) -> Map.of("image", opened.image())));
    }

    private static void show(Opened opened, OutputWindows desk) {
        if (desk.takesImages()) {
            desk.show(opened.image());
        } else if (IJ.isMacro()) {
            // Only a script can reach an image that is not shown.
            opened.ramp().close();
        }
    }

    private record Opened(Ramp ramp, ImagePlus image) {}

    private static final class OpenRampJob implements Job<Opened> {
        @Override
        public String name() {
            return "open-ramp";
        }

        @Override
        public String summary() {
            return "Shows a ramp of any size as a virtual stack, with its true pixel values.";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(FILE, RAMP, DIFFERENCES, ReadOptions.HDU, ReadOptions.REFERENCE_COLUMNS);
        }

        @Override
        public Opened run(OptionValues values, Host host) {
            String path = values.get(FILE);
            List<Ramp> ramps = RampFiles.open(values.all(FILE), values, host.opener(), host);
            int index = values.get(RAMP) - 1;
            boolean differences = values.get(DIFFERENCES);
            if (index >= ramps.size() || (differences && ramps.get(index).frames() < 2)) {
                ramps.forEach(Ramp::close);
                throw new InputException(
                        index >= ramps.size()
                                ? "Option ramp is " + (index + 1) + ", but the last in " + path + " is " + ramps.size()
                                        + "."
                                : path + " has one frame, and so no differences.");
            }
            if (ramps.size() > 1 && !values.has(RAMP)) {
                host.warn(path + " holds " + ramps.size() + " ramps. This is the first; option ramp picks another.");
            }
            boolean whole = ramps.size() == 1
                    && values.all(FILE).size() == 1
                    && !values.has(ReadOptions.HDU)
                    && !values.has(ReadOptions.REFERENCE_COLUMNS);
            Ramp ramp = ramps.get(index);
            IntStream.range(0, ramps.size())
                    .filter(other -> other != index)
                    .forEach(other -> ramps.get(other).close());
            RampStack stack = new RampStack(ramp, differences, whole ? Optional.of(path) : Optional.empty());
            // Macros count on the first frame being the current one.
            return new Opened(ramp, stack.image(Macro.getOptions() == null));
        }

        @Override
        public String describe(Opened opened) {
            Ramp ramp = opened.ramp();
            return ramp.name() + ": " + ramp.frames() + " frames of "
                    + ramp.geometry().width() + "x" + ramp.geometry().height() + " pixels";
        }
    }
}
