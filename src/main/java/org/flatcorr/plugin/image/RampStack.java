package org.flatcorr.plugin.image;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.dialog.Arguments;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Span;

/** A ramp as a virtual stack: a frame is read when it is shown, with its stored values and its first row on top. */
public final class RampStack extends VirtualStack {
    private final Ramp ramp;
    private final boolean differences;
    private final Optional<String> file;

    /**
     * A stack over a ramp.
     *
     * @param file the path that opens this very ramp again, with no further option
     */
    public RampStack(Ramp ramp, boolean differences, Optional<String> file) {
        super(ramp.geometry().width(), ramp.geometry().height());
        this.ramp = ramp;
        this.differences = differences;
        this.file = file;
        setBitDepth(isShort() ? 16 : 32);
    }

    /** The same values with each of our own stacks replaced by its file, whose header says how it was read. */
    public static OptionValues filesForImages(OptionValues values, List<Option<?>> options, OpenImages images) {
        OptionValues replaced = values;
        for (Option<?> option : options) {
            if (Arguments.isPath(option) && values.has(option)) {
                replaced = replaced.withText(
                        option,
                        values.texts(option).stream()
                                .map(name -> images.stack(name)
                                        .flatMap(RampStack::fileFor)
                                        .orElse(name))
                                .toList());
            }
        }
        return replaced;
    }

    /** The file that one of our own stacks shows; empty for any other image. */
    public static Optional<String> fileFor(ImagePlus image) {
        if (!(image.getStack() instanceof RampStack stack)) {
            return Optional.empty();
        }
        if (stack.differences || stack.file.isEmpty()) {
            throw new InputException("\"" + image.getTitle() + "\" shows frame differences or a part"
                    + " of a file, and is no ramp to analyse. Give the file itself.");
        }
        return stack.file;
    }

    /**
     * The image, which closes the ramp's file when it is closed itself. On a scale for the whole ramp, a flat's first
     * frame is black.
     *
     * @param toLookAt true for the middle frame on that scale; false for the first frame, on a scale of its own
     */
    public ImagePlus image(boolean toLookAt) {
        String title = new File(ramp.name()).getName() + (differences ? " differences" : "");
        ImagePlus image = new ImagePlus(title, this) {
            @Override
            public synchronized void flush() {
                super.flush();
                ramp.close();
            }
        };
        image.setProperty(
                "Info",
                ramp.name() + "\n" + ramp.layout() + "\nValues are in DN as stored; they are "
                        + Syntax.word(ramp.polarity()) + ".\n" + Wording.ORIENTATION + ".");
        Span first = range(image.getProcessor());
        Span last = first;
        if (toLookAt && !differences) {
            last = range(getProcessor(getSize()));
            image.setSliceWithoutUpdate(getSize() / 2 + 1);
        }
        image.setDisplayRange(Math.min(first.low(), last.low()), Math.max(first.high(), last.high()));
        return image;
    }

    /** A display range for a frame, which outliers do not stretch. */
    public static Span range(ImageProcessor frame) {
        double[] sample = new double[Math.min(frame.getPixelCount(), 10_007)];
        Arrays.setAll(sample, i -> frame.getf((int) ((long) i * frame.getPixelCount() / sample.length)));
        return Span.robust(sample);
    }

    private boolean isShort() {
        return !differences && ramp.isUnsigned16();
    }

    @Override
    public int getSize() {
        return ramp.frames() - (differences ? 1 : 0);
    }

    @Override
    public int size() {
        return getSize();
    }

    @Override
    public String getSliceLabel(int n) {
        return "frame " + (differences ? (n + 1) + " - frame " : "") + n + ", y = 0 at top";
    }

    @Override
    public ImageProcessor getProcessor(int n) {
        if (isShort()) {
            short[] values = new short[getWidth() * getHeight()];
            Blocks.copyUnsigned16(ramp.frame(n), values);
            return new ShortProcessor(getWidth(), getHeight(), values, null);
        }
        float[] values = frame(differences ? n + 1 : n);
        if (differences) {
            float[] earlier = frame(n);
            for (int i = 0; i < values.length; i++) {
                values[i] -= earlier[i];
            }
        }
        return new FloatProcessor(getWidth(), getHeight(), values);
    }

    @Override
    public void deleteSlice(int n) {
        throw new UnsupportedOperationException("A ramp's frames cannot be deleted. Duplicate the stack first.");
    }

    private float[] frame(int frame) {
        float[] values = new float[getWidth() * getHeight()];
        Blocks.copy(ramp.frame(frame), values);
        return values;
    }
}
