package org.flatcorr.plugin.image;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.frame.ForeignOpener;

/** The images that a command can name: those that a script handed over, shown or not, and those in windows. */
public final class OpenImages {
    private final Map<String, ImagePlus> handedOver = new HashMap<>();

    /** The name under which {@link #find} gives this very image, even where another has its title. */
    public String add(ImagePlus image) {
        String name = ForeignOpener.IMAGE_PREFIX + image.getTitle();
        for (int copy = 2; handedOver.getOrDefault(name, image).getID() != image.getID(); copy++) {
            name = ForeignOpener.IMAGE_PREFIX + image.getTitle() + "-" + copy;
        }
        handedOver.put(name, image);
        return name;
    }

    /** The image that a name such as {@code image:flat.tif} stands for; nothing for the name of a file. */
    Optional<ImagePlus> find(String name) {
        if (!name.startsWith(ForeignOpener.IMAGE_PREFIX)) {
            return Optional.empty();
        }
        String title = name.substring(ForeignOpener.IMAGE_PREFIX.length());
        ImagePlus image = handedOver.getOrDefault(name, WindowManager.getImage(title));
        if (image == null) {
            throw new InputException("No open image has the title \"" + title + "\". The open images are: "
                    + Arrays.toString(WindowManager.getImageTitles()) + ".");
        }
        return Optional.of(image);
    }
}
