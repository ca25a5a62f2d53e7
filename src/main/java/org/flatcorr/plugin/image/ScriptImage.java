package org.flatcorr.plugin.image;

import ij.ImagePlus;
import ij.WindowManager;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.WrappedImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.base.InputException;
import org.scijava.Named;

/**
 * An image of ImgLib2 from a script: a {@code Dataset}, an {@code ImgPlus}, an {@code Img} or a view. The first two
 * are ImageJ2's classes, which we are not compiled against, so their metadata are asked for by name.
 */
final class ScriptImage {
    private final RandomAccessibleInterval<?> image;

    ScriptImage(RandomAccessibleInterval<?> image) {
        this.image = image;
    }

    Optional<String> title() {
        return image instanceof Named named
                ? Optional.ofNullable(named.getName()).filter(name -> !name.isBlank())
                : Optional.empty();
    }

    boolean isFromFits() {
        return ask(image, "getSource")
                .filter(source -> source.toString().matches("(?is).*\\.(fits?|fts)(\\.gz)?"))
                .isPresent();
    }

    /** The pixels from 0, with the axes that are labelled X and Y first. Closing them leaves the image open. */
    @SuppressWarnings("unchecked") // The type of the pixels is checked first.
    RandomAccessibleInterval<? extends RealType<?>> pixels(String name) {
        Object inner = ask(image, "getImgPlus").orElse(image);
        // Only the bare image is copied in blocks.
        while (inner instanceof WrappedImg<?> wrapper) {
            inner = wrapper.getImg();
        }
        RandomAccessibleInterval<?> pixels = Views.zeroMin((RandomAccessibleInterval<?>) inner);
        if (!(pixels.getType() instanceof RealType) || ask(image, "isRGBMerged").equals(Optional.of(true))) {
            throw new InputException(name + " holds colours or other values that are no real numbers."
                    + " A ramp is an image of values in DN.");
        }
        List<String> labels = IntStream.range(0, image.numDimensions())
                .mapToObj(this::label)
                .collect(Collectors.toCollection(ArrayList::new));
        if (labels.containsAll(List.of("X", "Y"))) {
            for (String label : List.of("Y", "X")) {
                pixels = Views.moveAxis(pixels, labels.indexOf(label), 0);
                labels.add(0, labels.remove(labels.indexOf(label)));
            }
        }
        return (RandomAccessibleInterval<? extends RealType<?>>) pixels;
    }

    /** The window that shows this image: it has its title, its size and, along one row, its values. */
    Optional<ImagePlus> window(String name) {
        RandomAccessibleInterval<? extends RealType<?>> own = pixels(name);
        return IntStream.of(Objects.requireNonNullElse(WindowManager.getIDList(), new int[0]))
                .mapToObj(WindowManager::getImage)
                .filter(shown -> shown != null && title().equals(Optional.of(shown.getTitle())))
                .filter(shown -> shown.getBitDepth() != 24 && own.numDimensions() > 1)
                .filter(shown -> Arrays.equals(middleRow(StackImage.of(shown)), middleRow(own)))
                .findFirst();
    }

    private static float[] middleRow(RandomAccessibleInterval<? extends RealType<?>> image) {
        long[] at = new long[image.numDimensions()];
        at[1] = image.dimension(1) / 2;
        float[] row = new float[(int) image.dimension(0)];
        for (int x = 0; x < row.length; x++) {
            at[0] = x;
            row[x] = image.getAt(at).getRealFloat();
        }
        return row;
    }

    private String label(int axis) {
        return ask(image, "axis", axis)
                .flatMap(calibrated -> ask(calibrated, "type"))
                .flatMap(type -> ask(type, "getLabel"))
                .map(String::valueOf)
                .orElse("");
    }

    /** What a public method gives; nothing if the object has no such method. */
    private static Optional<Object> ask(Object target, String method, Integer... arguments) {
        Class<?>[] types = new Class<?>[arguments.length];
        Arrays.fill(types, int.class);
        try {
            Method found = target.getClass().getMethod(method, types);
            // The method is public, but its class need not be.
            found.trySetAccessible();
            return Optional.ofNullable(found.invoke(target, (Object[]) arguments));
        } catch (NoSuchMethodException e) {
            return Optional.empty();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(target.getClass() + " failed in " + method, e);
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Two images with equal metadata are still two exposures.
    public boolean equals(Object other) {
        return other instanceof ScriptImage that && image == that.image;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(image);
    }
}
