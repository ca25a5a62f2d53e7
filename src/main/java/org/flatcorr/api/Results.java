package org.flatcorr.api;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.Syntax;
import org.flatcorr.report.Report;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;

/**
 * What a measurement found. Keys are those of {@code summary.json}, such as {@code gain} or {@code bfe_0_0}.
 *
 * <p>It keeps hold of any images that it was measured from, so that a Fiji command can go on from it.
 */
public final class Results {
    private final Handover origin;
    private final Result result;

    Results(Handover origin) {
        this.origin = origin;
        this.result = origin.result();
    }

    Handover origin() {
        return origin;
    }

    /**
     * Opens a result folder of this or any earlier release.
     *
     * @throws BadInputException if the folder holds no whole result
     */
    public static Results open(Path folder) {
        return BadInputException.from(
                () -> new Results(new Handover(ResultFolder.read(folder), Optional.of(folder), ForeignOpener.NONE)));
    }

    /**
     * Writes a result folder with its report: all of it, or nothing.
     *
     * @throws BadInputException if the folder cannot be written, or holds a result and {@code overwrite} is false
     */
    public void save(Path folder, boolean overwrite) {
        BadInputException.from(() -> {
            ResultFolder.write(result, folder, overwrite, Report.html(result), Progress.SILENT);
            return folder;
        });
    }

    /** The keys of what was measured. */
    public List<String> keys() {
        return result.columns().stream().map(column -> column.quantity().key()).toList();
    }

    /** The value for the whole detector; an {@link IllegalArgumentException} if the key is not among {@link #keys}. */
    public Value get(String key) {
        Column column = column(key);
        return new Value(
                column.detector().value(),
                column.detector().error(),
                column.quantity().unit());
    }

    /**
     * The systematic error of the value for the whole detector, in its unit; NaN where it was not estimated. The error
     * in {@link #get(String)} is statistical.
     */
    public double systematic(String key) {
        return column(key).detector().systematic();
    }

    /** The value in the super-pixel of column {@code x} and row {@code y}, counted from 0 at the file's first pixel. */
    public Value get(String key, int x, int y) {
        Column column = column(key);
        int index = index(x, y);
        return new Value(
                column.hasMap() ? column.values()[index] : Double.NaN,
                column.hasErrors() ? column.errors()[index] : Double.NaN,
                column.quantity().unit());
    }

    /**
     * A copy of an image with a value for each pixel, by the name of its extension in {@code noise.fits} or {@code
     * pixel_linearity.fits}; an {@link IllegalArgumentException} if the result has none of that name.
     */
    public Img<FloatType> image(String name) {
        return result.sections().stream()
                .flatMap(section -> section.pixelImages().stream())
                .filter(image -> image.key().equalsIgnoreCase(name))
                .findFirst()
                .map(image -> ArrayImgs.floats(image.values().clone(), image.width(), image.height()))
                .orElseThrow(() -> new IllegalArgumentException("no image " + name + " was measured"));
    }

    /** {@code ok}, or the reason why a super-pixel was rejected. */
    public String status(int x, int y) {
        return result.superPixels().get(index(x, y)).status();
    }

    /** The number of super-pixels along x. */
    public int columns() {
        return result.grid().columns();
    }

    /** The number of super-pixels along y. */
    public int rows() {
        return result.grid().rows();
    }

    /** {@code bfe}, {@code nlipc}, {@code mixed}, {@code none} or {@code inconclusive}; empty if nothing could tell. */
    public Optional<String> verdict() {
        return result.verdict().map(verdict -> Syntax.word(verdict.kind()));
    }

    /** What to know before quoting these values. */
    public List<String> warnings() {
        return List.copyOf(result.warnings());
    }

    private Column column(String key) {
        return result.columns().stream()
                .filter(column -> column.quantity().key().equals(key))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no " + key + " was measured"));
    }

    private int index(int x, int y) {
        return Objects.checkIndex(y, rows()) * columns() + Objects.checkIndex(x, columns());
    }
}
