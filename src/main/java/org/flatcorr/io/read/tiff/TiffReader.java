package org.flatcorr.io.read.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.Plane;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.option.Syntax;

/** Finds the ramps in a TIFF stack, with what ImageJ or tifffile wrote about its shape. */
public final class TiffReader {
    private static final Pattern SHAPE = Pattern.compile("^\\{\"shape\": \\[([\\d, ]{1,80})]");

    private TiffReader() {}

    public static List<StoredRamp> ramps(String file, Store store, Storage storage) {
        List<TiffDirectory> directories = TiffDirectory.all(store);
        String description = directories.get(0).description();
        // ImageJ has no signed 16-bit type: it adds 32768, and notes a calibration that takes it off.
        boolean signed = imageJ(description, "cf", -1) == 0
                && imageJ(description, "c0", 0) == Short.MIN_VALUE
                && imageJ(description, "c1", 0) == 1;
        TiffImage first = new TiffImage(directories.get(0), store);
        List<Plane> planes = new ArrayList<>();
        for (TiffDirectory directory : directories) {
            storage.progress().checkCancelled();
            TiffImage image = new TiffImage(directory, store);
            if (image.width() != first.width() || image.height() != first.height()) {
                throw Refusal.unusable(
                        "its planes 1 and " + (planes.size() + 1) + " differ in size",
                        "Give a file whose frames are of one size");
            }
            planes.add(image.plane(file, storage, signed ? Short.MIN_VALUE : 0));
        }
        List<Long> lengths = stackAxes(description);
        long declared = Math.max(
                (long) imageJ(description, "images", 1),
                lengths.stream().reduce(1L, (a, b) -> Math.min(a * b, Integer.MAX_VALUE)));
        List<Frame> frames = declared > planes.size() ? following(planes, declared, first, store) : List.copyOf(planes);
        if (lengths.size() > 2) {
            throw Refusal.unusable(
                    "it is a hyperstack of three axes besides x and y", "Save it with frames and, at most, ramps");
        }
        boolean several = lengths.size() == 2 && declared == frames.size() && declared % lengths.get(0) == 0;
        String layout = (frames.size() > 1 ? "TIFF stack" : "TIFF image")
                + (first.codec() == TiffCodec.NONE ? "" : ", " + Syntax.word(first.codec()));
        return StoredRamp.bare(file, layout, first.width(), first.height(), frames)
                .cutEvenly(several ? lengths.get(0).intValue() : frames.size());
    }

    /** A stack past 4 GB has one directory, and its planes follow one another. */
    private static List<Frame> following(List<Plane> planes, long declared, TiffImage first, Store store) {
        Plane plane = planes.get(0);
        if (planes.size() > 1 || !plane.store().equals(store)) {
            throw Refusal.truncated("it declares " + declared + " planes, but holds " + planes.size());
        }
        int count = Limits.checked(declared, Limits.PLANES, "frames in all");
        long step = plane.rowStep() * first.height();
        store.require(plane.offset(), step * count, "its " + count + " planes");
        return plane.run(step, count);
    }

    /** The lengths of the axes after x and y, the fastest first, without those of length 1. */
    private static List<Long> stackAxes(String description) {
        List<Long> lengths = new ArrayList<>();
        Matcher shape = SHAPE.matcher(description);
        if (shape.find()) {
            List<String> axes = new ArrayList<>(List.of(shape.group(1).split(", ?", -1)));
            if (axes.size() > 2 && axes.get(axes.size() - 1).equals("1")) {
                axes.remove(axes.size() - 1); // The one sample of a grey pixel.
            }
            for (int axis = axes.size() - 3; axis >= 0; axis--) {
                lengths.add(axes.get(axis).matches("\\d{1,9}") ? Long.parseLong(axes.get(axis)) : 1);
            }
        }
        for (String axis : List.of("channels", "slices", "frames")) {
            lengths.add((long) Math.min(imageJ(description, axis, 1), Integer.MAX_VALUE));
        }
        lengths.removeIf(length -> length < 2);
        return lengths;
    }

    private static double imageJ(String description, String key, double fallback) {
        Matcher line = Pattern.compile("(?m)^" + key + "=(-?\\d{1,18}(\\.\\d{0,18})?)$")
                .matcher(description);
        return description.startsWith("ImageJ=") && line.find() ? Double.parseDouble(line.group(1)) : fallback;
    }
}
