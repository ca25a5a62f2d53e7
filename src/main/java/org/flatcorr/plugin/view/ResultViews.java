package org.flatcorr.plugin.view;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.view.ResultWindows.Stage;
import org.flatcorr.result.Result;

/** One stage of a result as ImageJ images and tables. Each call makes a new one, and shows nothing. */
public final class ResultViews {
    private final Result result;
    private final StagePart part;

    public ResultViews(Result result, Stage stage) {
        this.result = result;
        this.part = new StagePart(result, stage);
    }

    /** A slice for each of the stage's maps, if it has any. */
    public Optional<ImagePlus> maps() {
        return image(part.maps(), maps -> Images.maps(result, maps));
    }

    /** A slice for each of the stage's maps that has errors. */
    public Optional<ImagePlus> errorMaps() {
        return image(part.mapsWithErrors(), maps -> Images.errorMaps(result, maps));
    }

    /** A slice for each 5×5 kernel, if the stage has any. */
    public Optional<ImagePlus> kernel() {
        return image(part.kernels(), Images::kernels);
    }

    /** A slice for each quantity that was measured in every pixel, if the stage has any. */
    public Optional<ImagePlus> pixelImages() {
        return image(part.pixelImages(), planes -> Images.pixels(planes, 0));
    }

    /** A row for each of the stage's values for the whole detector. */
    public ResultsTable summary() {
        return Tables.summary(result, part.columns(), Map.of());
    }

    /** A row for each super-pixel, with the stage's columns of {@code superpixels.csv}. */
    public ResultsTable superPixels() {
        return Tables.superPixels(result, part.columns());
    }

    private <T> Optional<ImagePlus> image(List<T> slices, Function<List<T>, ImagePlus> maker) {
        return slices.isEmpty() ? Optional.empty() : Optional.of(marked(result, maker.apply(slices)));
    }

    /** The image with the property {@code verdict}, which macros read. */
    static ImagePlus marked(Result result, ImagePlus image) {
        result.verdict().ifPresent(verdict -> image.setProp("verdict", Syntax.word(verdict.kind())));
        return image;
    }
}
