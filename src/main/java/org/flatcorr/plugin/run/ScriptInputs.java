package org.flatcorr.plugin.run;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import org.flatcorr.api.Handover;
import org.flatcorr.api.Results;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Argument;
import org.flatcorr.plugin.image.OpenImages;
import org.flatcorr.plugin.view.SavedResult;
import org.flatcorr.report.Report;
import org.flatcorr.result.Result;
import org.scijava.io.location.FileLocation;

/** The objects that a script gives a command, as the texts of its options. An image becomes a name for itself. */
final class ScriptInputs {
    private final Action<?> action;
    private final OpenImages images;

    ScriptInputs(Action<?> action, OpenImages images) {
        this.action = action;
        this.images = images;
    }

    /** The arguments for inputs by key. A list or an array gives an argument for each of its elements. */
    List<Argument> arguments(Map<String, Object> inputs) {
        inputs.values().stream()
                .filter(Results.class::isInstance)
                .forEach(results -> images.adopt(Handover.of((Results) results).images()));
        return action.options().stream()
                .filter(option -> inputs.containsKey(option.key()))
                .flatMap(option -> texts(option, inputs.get(option.key())).map(text -> Argument.of(option.key(), text)))
                .toList();
    }

    private Stream<String> texts(Option<?> option, Object value) {
        if (value instanceof Object[] array) {
            return texts(option, Arrays.asList(array));
        }
        if (value instanceof Collection<?> collection) {
            return collection.stream().flatMap(element -> texts(option, element));
        }
        return Stream.of(text(option, value));
    }

    private String text(Option<?> option, Object value) {
        Syntax.Target target = option.syntax().target();
        boolean takesImage = option.takesRamps() || option.equals(ReadOptions.MASK);
        if (value instanceof ImagePlus image && takesImage) {
            return images.add(image);
        }
        if (value instanceof RandomAccessibleInterval<?> image && takesImage) {
            return images.add(image, option.key());
        }
        if (value instanceof Results results && option.takesResult()) {
            return folder(Handover.of(results)).toString();
        }
        if (value instanceof FileLocation location) {
            return location.getFile().getPath();
        }
        // What toString makes of any other object could be the name of a file that was not meant.
        boolean isText = value instanceof CharSequence
                || value instanceof File
                || value instanceof Path
                || value instanceof Number;
        boolean isData =
                value instanceof ImagePlus || value instanceof RandomAccessibleInterval || value instanceof Results;
        if (value == null || isData || (target != Syntax.Target.NOTHING && !isText)) {
            String wanted = takesImage
                    ? "files, or images such as a Dataset or an ImagePlus"
                    : option.takesResult()
                            ? "a result folder or a Results object"
                            : target == Syntax.Target.NOTHING ? "text or a number" : "a path";
            throw new OptionException(
                    option,
                    "Option " + option.key() + " is given "
                            + (value == null ? "null" : "an object of " + value.getClass()) + ". Give " + wanted + ".");
        }
        return String.valueOf(value);
    }

    /** A folder with this very result: its own, unless it has none or that has been written to since. */
    private static Path folder(Handover origin) {
        Result result = origin.result();
        return origin.folder().filter(folder -> holds(folder, result)).orElseGet(() -> {
            Path copy = SavedResult.folder(OptionValues.NONE);
            ResultFolder.write(result, copy, false, Report.html(result), Progress.SILENT);
            return copy;
        });
    }

    /** The provenance has the fingerprint of each exposure, and every setting. */
    private static boolean holds(Path folder, Result result) {
        try {
            return ResultFolder.read(folder).provenance().equals(result.provenance());
        } catch (InputException e) {
            return false;
        }
    }
}
