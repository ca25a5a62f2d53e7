package org.flatcorr.plugin;

import ij.ImagePlus;
import ij.ImageStack;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.view.IntervalView;
import net.imglib2.view.Views;
import org.flatcorr.ramp.Blocks;
import org.scijava.Named;

/** What FlatCorr sees of ImageJ2's {@code Dataset}, which is not on Maven Central: pixels, a name and axes. */
public final class LikeDataset extends IntervalView<UnsignedShortType> implements Named {
    /** An axis, and its type too. */
    public record LikeAxis(String getLabel) {
        public LikeAxis type() {
            return this;
        }
    }

    private final List<String> labels;
    private String name;

    LikeDataset(RandomAccessibleInterval<UnsignedShortType> pixels, String name, List<String> labels) {
        super(pixels, pixels);
        this.name = name;
        this.labels = labels;
    }

    public LikeAxis axis(int axis) {
        return new LikeAxis(labels.get(axis));
    }

    @Override
    public String getName() {
        return name;
    }

    @Override
    public void setName(String other) {
        name = other;
    }

    /** A dataset's text is its name, which may also be that of a file. */
    @Override
    public String toString() {
        return name;
    }

    /** The same pixels as an ImageJ stack. */
    ImagePlus toImagePlus() {
        ImageStack stack = new ImageStack((int) dimension(0), (int) dimension(1));
        for (int frame = 0; frame < dimension(2); frame++) {
            short[] values = new short[stack.getWidth() * stack.getHeight()];
            Blocks.copyUnsigned16(Views.hyperSlice(this, 2, frame), values);
            stack.addSlice("", values);
        }
        return new ImagePlus(name, stack);
    }
}
