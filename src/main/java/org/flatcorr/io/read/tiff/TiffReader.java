package org.flatcorr.io.read.tiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.Plane;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.option.Syntax;

/** Finds the ramps in a TIFF file, with what OME-XML, ImageJ or tifffile says about the shape of its arrays. */
public final class TiffReader {
    /** tifffile's description: JSON with the shape among its keys, or before 2015 {@code shape=(22, 512, 512)}. */
    private static final Pattern SHAPE =
            Pattern.compile("(?s)^(?:\\{.*?\"shape\": ?\\[|shape=\\()(\\d{1,9}(?:, ?\\d{1,9}){1,15})[\\])]");

    private static final Pattern ONE_DIRECTORY = Pattern.compile("\"truncated\": ?true");

    private final Store store;
    private final List<TiffDirectory> directories;
    private final TiffImage first;
    private final List<Plane> pages = new ArrayList<>();

    private TiffReader(Store store) {
        this.store = store;
        directories = TiffDirectory.all(store);
        first = new TiffImage(directories.get(0), store);
    }

    public static List<StoredRamp> ramps(String file, Store store, Storage storage) {
        return new TiffReader(store).read(file, storage);
    }

    private List<StoredRamp> read(String file, Storage storage) {
        List<String> descriptions = directories.get(0).descriptions();
        String imageJ = descriptions.stream()
                .filter(text -> text.startsWith("ImageJ="))
                .findFirst()
                .orElse("");
        // ImageJ has no signed 16-bit type: it adds 32768, and notes a calibration that takes it off.
        boolean signed = number(imageJ, "cf", -1) == 0
                && number(imageJ, "c0", 0) == Short.MIN_VALUE
                && number(imageJ, "c1", 0) == 1;
        readPages(file, storage, signed ? Short.MIN_VALUE : 0);
        List<TiffSeries> series = descriptions.stream()
                .filter(OmeXml::isOme)
                .findFirst()
                .map(xml -> OmeXml.series(
                        xml, List.copyOf(pages), reason -> storage.warnings().add(file, reason)))
                .orElseGet(() -> imageJ.isEmpty() ? shapedSeries() : List.of(imageJSeries(imageJ)));
        // Planes that are arrays of their own are one stack, which need not be joined plane by plane.
        List<List<Frame>> ramps = series.size() > 1
                        && series.stream().allMatch(one -> one.planes().size() == 1)
                ? List.of(series.stream().map(one -> one.planes().get(0)).toList())
                : TiffSeries.ramps(series, first.width(), first.height());
        String layout = (ramps.size() > 1 || ramps.get(0).size() > 1 ? "TIFF stack" : "TIFF image")
                + (first.codec() == TiffCodec.NONE ? "" : ", " + Syntax.word(first.codec()));
        return IntStream.range(0, Limits.checked(ramps.size(), Limits.RAMPS, "ramps"))
                .mapToObj(i -> StoredRamp.bare(
                        ramps.size() == 1 ? file : file + " (ramp " + (i + 1) + ")",
                        layout,
                        first.width(),
                        first.height(),
                        ramps.get(i)))
                .toList();
    }

    private void readPages(String file, Storage storage, double zero) {
        for (TiffDirectory directory : directories) {
            storage.progress().checkCancelled();
            TiffImage image = new TiffImage(directory, store);
            if (image.width() != first.width() || image.height() != first.height()) {
                throw Refusal.unusable(
                        "its planes 1 and " + (pages.size() + 1) + " differ in size",
                        "Give a file whose frames are of one size");
            }
            pages.add(image.plane(file, storage, zero));
        }
    }

    private TiffSeries imageJSeries(String description) {
        List<Integer> axes = Stream.of("channels", "slices", "frames")
                .map(axis -> (int) Math.max(1, number(description, axis, 1)))
                .toList();
        long declared = Math.max((long) number(description, "images", 1), product(axes));
        List<Frame> planes = declared > pages.size() ? planes(0, declared, pages.size() == 1) : List.copyOf(pages);
        return product(axes) == planes.size() ? new TiffSeries(planes, axes) : TiffSeries.stack(planes);
    }

    /** tifffile describes each array in its first directory. Without such descriptions, the file is one stack. */
    private List<TiffSeries> shapedSeries() {
        List<TiffSeries> series = new ArrayList<>();
        for (int page = 0; page < pages.size(); ) {
            Optional<String> description = directories.get(page).descriptions().stream()
                    .filter(text -> SHAPE.matcher(text).find())
                    .findFirst();
            if (description.isEmpty()) {
                return List.of(TiffSeries.stack(List.copyOf(pages)));
            }
            List<Integer> axes = stackAxes(description.get());
            boolean oneDirectory = pages.size() == 1
                    || ONE_DIRECTORY.matcher(description.get()).find();
            List<Frame> planes = planes(page, product(axes), oneDirectory);
            series.add(new TiffSeries(planes, axes));
            page += oneDirectory ? 1 : planes.size();
        }
        return series;
    }

    /**
     * The planes from a page on. With {@code oneDirectory} they follow that page's pixels, as in ImageJ's stacks past 4
     * GB and with tifffile's {@code truncate=True}.
     */
    private List<Frame> planes(int page, long declared, boolean oneDirectory) {
        Plane plane = pages.get(page);
        if (declared > 1 && oneDirectory && plane.store().equals(store)) {
            int count = Limits.checked(declared, Limits.PLANES, "frames in all");
            long step = plane.rowStep() * first.height();
            store.require(plane.offset(), step * count, "its " + count + " planes");
            return plane.run(step, count);
        }
        if (page + declared > pages.size()) {
            throw Refusal.truncated("it declares " + (page + declared) + " planes, but holds " + pages.size());
        }
        return List.copyOf(pages.subList(page, page + (int) declared));
    }

    /** The lengths of the axes after x and y in tifffile's description, the fastest first. */
    private static List<Integer> stackAxes(String description) {
        String shape =
                SHAPE.matcher(description).results().findFirst().orElseThrow().group(1);
        List<Integer> axes = Arrays.stream(shape.split(", ?", -1))
                .map(length -> Math.max(1, Integer.parseInt(length)))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(axes);
        // A last axis of length 1 is the one sample of a grey pixel.
        return axes.subList(axes.size() > 2 && axes.get(0) == 1 ? 3 : 2, axes.size());
    }

    private static long product(List<Integer> lengths) {
        return lengths.stream().mapToLong(length -> length).reduce(1, (a, b) -> Math.min(a * b, Integer.MAX_VALUE));
    }

    /** A number in ImageJ's description. */
    private static double number(String description, String key, double fallback) {
        Matcher line = Pattern.compile("(?m)^" + key + "=(-?\\d{1,18}(\\.\\d{0,18})?)$")
                .matcher(description);
        return line.find() ? Double.parseDouble(line.group(1)) : fallback;
    }
}
