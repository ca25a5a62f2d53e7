package org.flatcorr.plugin.image;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.io.TiffEncoder;
import ij.process.ByteProcessor;
import java.awt.Rectangle;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.InspectedFiles;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Action.SelectionUse;
import org.flatcorr.plugin.dialog.EarlierResult;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/**
 * The area that is selected on a command's input images. The inside of a rectangle becomes option {@code roi}. Any other
 * use becomes a file for option {@code bad-pixels}, so that the shell can repeat the run.
 */
public final class Selection {
    private final String name;
    private final String title;
    private final Roi roi;

    /** 255 inside the selection, and 0 elsewhere in the image. */
    private final ByteProcessor inside;

    private Selection(String name, ImagePlus image) {
        this.name = name;
        title = image.getTitle();
        roi = (Roi) image.getRoi().clone();
        inside = new ByteProcessor(image.getWidth(), image.getHeight());
        inside.setValue(255);
        inside.fill(roi);
    }

    /**
     * The selection on the images among {@code values}, unless it is to be ignored. Lines, points and "Select All" do
     * not count.
     */
    public static Optional<Selection> find(Action<?> action, OptionValues values, OpenImages images) {
        Optional<SelectionUse> use = values.find(Action.SELECTION);
        if (!action.analysesImages() || use.equals(Optional.of(SelectionUse.IGNORE))) {
            return Optional.empty();
        }
        Optional<Selection> first = Optional.empty();
        List<String> names = action.options().stream()
                .filter(Option::takesRamps)
                .flatMap(option -> values.texts(option).stream())
                .toList();
        for (String name : names) {
            Optional<Selection> found =
                    images.shown(name).filter(Selection::hasArea).map(image -> new Selection(name, image));
            if (first.isEmpty()) {
                first = found;
            } else if (found.isPresent()
                    && !Arrays.equals(first.get().pixels(), found.get().pixels())) {
                throw new OptionException(
                        Action.SELECTION,
                        "\"" + first.get().title + "\" and \"" + found.get().title + "\" have different selections."
                                + " Keep only one, or give --selection ignore.");
            }
        }
        if (first.isEmpty() && use.isPresent()) {
            throw new OptionException(
                    Action.SELECTION,
                    "Option selection is set, but no input is an open image with an area selected. Draw one, or leave"
                            + " the option out.");
        }
        return first;
    }

    private static boolean hasArea(ImagePlus image) {
        Roi roi = image.getRoi();
        return roi != null
                && roi.isArea()
                && !(isRectangle(roi) && roi.getBounds().contains(0, 0, image.getWidth(), image.getHeight()));
    }

    private static boolean isRectangle(Roi roi) {
        return roi.getType() == Roi.RECTANGLE && roi.getCornerDiameter() == 0;
    }

    /** Whether it is of use only once option {@code selection} says how. */
    public boolean needsChoice(OptionValues values) {
        return !isRectangle(roi) && !values.has(Action.SELECTION);
    }

    /** Such as {@code the oval selection on "flat.tif"}. */
    public String words() {
        return "the " + (isRectangle(roi) ? "rectangle" : roi.getTypeAsString().toLowerCase(Locale.ROOT) + " selection")
                + " on \"" + title + "\"";
    }

    /** The values with the region and the mask that this selection stands for. {@code log} is told what was done. */
    public OptionValues applyTo(Action<?> action, OptionValues values, MaskFile file, Host host, Consumer<String> log) {
        if (needsChoice(values)) {
            host.warn("FlatCorr does not use " + words() + ". To make it a mask, give --selection inside or"
                    + " --selection outside.");
            return values;
        }
        // A later stage takes the region and the mask from the result, and must not apply the selection over them.
        OptionValues settled = EarlierResult.withOwn(values, Action.SELECTION, SelectionUse.IGNORE);
        boolean hasRegion = values.has(AnalysisOptions.ROI) && !EarlierResult.isInherited(AnalysisOptions.ROI, values);
        if (hasRegion && !values.has(Action.SELECTION)) {
            log.accept("The region is the one that was given, not " + words() + ".");
            return settled;
        }
        boolean keepsInside = values.find(Action.SELECTION).orElse(SelectionUse.INSIDE) == SelectionUse.INSIDE;
        boolean setsRegion = keepsInside && !hasRegion && action.options().contains(AnalysisOptions.ROI);
        Inspection layout = layout(values, host);
        Geometry geometry = layout.ramp().geometry();
        // A stack from "Open Ramp" has lost the reference output, which other images still show.
        int shift = inside.getWidth() == layout.storedWidth() ? layout.firstColumn() : 0;
        Rectangle box = roi.getBounds();
        Region bounds = new Region(box.x - shift, box.y, box.width, box.height).intersect(geometry.whole());
        if (bounds.intersect(geometry.active()).area() == 0) {
            throw new OptionException(
                    Action.SELECTION,
                    "There are no light-sensitive pixels in " + words() + ". Move it, or give --selection ignore.");
        }
        if (setsRegion) {
            log.accept(Text.format(
                    "The region is %d,%d,%d,%d, from %s.",
                    bounds.x(), bounds.y(), bounds.width(), bounds.height(), words()));
            if (isRectangle(roi)) {
                return EarlierResult.withOwn(values, AnalysisOptions.ROI, bounds)
                        .withAll(Action.SELECTION, List.of());
            }
            settled = EarlierResult.withOwn(settled, AnalysisOptions.ROI, bounds);
        }
        Region covered = (setsRegion ? bounds : geometry.whole()).intersect(geometry.active());
        PixelMask drawn = (x, y) -> covered.contains(x, y) && (inside.get(x + shift, y) != 0) != keepsInside;
        Path mask = file.write(tiff(geometry, drawn, givenMask(values, host)), values);
        log.accept("The mask " + mask + " leaves out the pixels " + (keepsInside ? "outside " : "inside ") + words()
                + ".");
        return EarlierResult.withOwn(settled, ReadOptions.MASK, mask);
    }

    /** How the job will understand the image that has the selection. Its ramp is closed. */
    private Inspection layout(OptionValues values, Host host) {
        try (InspectedFiles files = RampFiles.inspect(List.of(name), values, host.opener(), host)) {
            return files.ramps().stream()
                    .findFirst()
                    .orElseThrow(() -> new InputException(String.join(" ", files.refusals())));
        }
    }

    private PixelMask givenMask(OptionValues values, Host host) {
        if (!values.has(ReadOptions.MASK)) {
            return PixelMask.NONE;
        }
        OptionValues one = values.with(ReadOptions.FLATS, name).withAll(ReadOptions.DARKS, List.of());
        try (Exposures exposures = RampFiles.openExposures(one, host.opener(), host)) {
            return exposures.mask();
        }
    }

    private static byte[] tiff(Geometry geometry, PixelMask drawn, PixelMask given) {
        ByteProcessor mask = new ByteProcessor(geometry.width(), geometry.height());
        for (int y = 0; y < geometry.height(); y++) {
            for (int x = 0; x < geometry.width(); x++) {
                mask.set(x, y, drawn.isBad(x, y) || given.isBad(x, y) ? 255 : 0);
            }
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            new TiffEncoder(new ImagePlus("mask", mask).getFileInfo()).write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private byte[] pixels() {
        return (byte[]) inside.getPixels();
    }
}
