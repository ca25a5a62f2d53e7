package org.flatcorr.plugin.image;

import ij.ImagePlus;
import ij.WindowManager;
import ij.io.FileInfo;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.frame.ForeignOpener;

/**
 * The images that a command can name: those that a script handed over, shown or not, those of an earlier stage, and
 * those in windows. Once found, an image keeps its name, so that a later stage gets the same one.
 */
public final class OpenImages implements ForeignOpener {
    private final Map<String, ImagePlus> stacks = new HashMap<>();
    private final Map<String, ScriptImage> others = new HashMap<>();
    private ForeignOpener earlier = ForeignOpener.NONE;

    /** Takes over the images of an earlier stage. It comes before any {@link #add}. */
    public void adopt(ForeignOpener images) {
        if (images instanceof OpenImages open) {
            stacks.putAll(open.stacks);
            others.putAll(open.others);
            earlier = open.earlier;
        } else {
            earlier = images;
        }
    }

    /** The name under which this very image is found, even where another has its title. */
    public String add(ImagePlus image) {
        return add(image.getTitle(), image, stacks);
    }

    /**
     * The same for a {@code Dataset}, an {@code ImgPlus} or any other image of ImgLib2.
     *
     * @param untitled its title if it has none
     */
    public String add(RandomAccessibleInterval<?> image, String untitled) {
        ScriptImage handed = new ScriptImage(image);
        return add(handed.title().orElse(untitled), handed, others);
    }

    private <I> String add(String title, I image, Map<String, I> byName) {
        // A list of names is cut at these characters.
        String first = IMAGE_PREFIX + title.replaceAll("[;\n]", ",").strip();
        String name = first;
        for (int copy = 2; isTaken(name) && !image.equals(byName.get(name)); copy++) {
            name = first + "-" + copy;
        }
        byName.put(name, image);
        return name;
    }

    private boolean isTaken(String name) {
        return stacks.containsKey(name)
                || others.containsKey(name)
                || earlier.open(name).isPresent();
    }

    /** The pixels that a name such as {@code image:flat.tif} stands for; nothing for the name of a file. */
    @Override
    public Optional<RandomAccessibleInterval<? extends RealType<?>>> open(String name) {
        if (others.containsKey(name)) {
            return Optional.of(others.get(name).pixels(name));
        }
        return earlier.open(name).or(() -> stack(name).map(StackImage::of));
    }

    /** The ImageJ image that a name stands for; nothing for a file, or an image of ImgLib2. */
    Optional<ImagePlus> stack(String name) {
        if (!name.startsWith(IMAGE_PREFIX)
                || others.containsKey(name)
                || earlier.open(name).isPresent()) {
            return Optional.empty();
        }
        String title = name.substring(IMAGE_PREFIX.length());
        ImagePlus image = stacks.get(name);
        // Closing an image takes its pixels away.
        if (image == null || image.getProcessor() == null) {
            image = WindowManager.getImage(title);
        }
        if (image == null) {
            throw new InputException("No open image has the title \"" + title + "\" (" + name
                    + "). The open images are: " + Arrays.toString(WindowManager.getImageTitles()) + ".");
        }
        stacks.put(name, image);
        return Optional.of(image);
    }

    /** The image on which a user would draw a selection for this name. */
    Optional<ImagePlus> shown(String name) {
        return others.containsKey(name) ? others.get(name).window(name) : stack(name);
    }

    /** What is wrong with an image that the host read from a FITS file. */
    Optional<String> fitsFault(String name) {
        if (others.containsKey(name) && others.get(name).isFromFits()) {
            return Optional.of(
                    "came through SCIFIO's FITS reader, which can change the values and ignores the read pattern.");
        }
        return stack(name)
                .map(ImagePlus::getOriginalFileInfo)
                .filter(origin -> origin.fileFormat == FileInfo.FITS)
                .map(
                        origin ->
                                "came through ImageJ's FITS reader, which turns images upside down and ignores the read pattern.");
    }
}
