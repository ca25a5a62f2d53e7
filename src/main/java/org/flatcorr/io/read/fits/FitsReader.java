package org.flatcorr.io.read.fits;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.header.HeaderCards;
import org.flatcorr.io.read.header.HeaderTiming;
import org.flatcorr.io.read.header.HeaderValues;
import org.flatcorr.io.read.header.Mission;
import org.flatcorr.io.read.header.RampHeader;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/** Finds the ramps in a FITS file: a cube, a 4-D image with a ramp per integration, or an extension per frame. */
public final class FitsReader {
    /** Images that accompany a ramp in mission files. */
    private static final Set<String> COMPANIONS = Set.of(
            "ERR", "DQ", "SAMP", "TIME", "PIXELDQ", "GROUPDQ", "ZEROFRAME", "REFOUT", "AMP33", "VAR", "MASK", "ASDF");

    private final String file;
    private final Store store;
    private final Storage storage;
    private final List<FitsHdu> hdus;

    /** The cards that hold for every HDU. */
    private final HeaderCards shared;

    public FitsReader(String file, Store store, Storage storage) {
        this.file = file;
        this.store = store;
        this.storage = storage;
        this.hdus = FitsHdu.scan(store);
        HeaderCards primary = hdus.get(0).header()::text;
        boolean moved = hdus.size() > 1
                && isPrimaryImage(hdus.get(1))
                && hdus.get(1).header().text("ZSIMPLE").isPresent();
        HeaderCards packed = hdus.get(moved ? 1 : 0).header()::text;
        this.shared = (moved ? primary.or(packed) : primary).or(ConvertedTree.cards(hdus, store));
    }

    /** The ramps in the HDUs with the number or name {@code wanted}, or else in those that look most like one. */
    public List<StoredRamp> ramps(Optional<String> wanted) {
        List<FitsHdu> images = wanted.map(this::named).orElseGet(this::likely);
        FitsHdu first = images.get(0);
        new HeaderValues(cards(first)).checkRaw(first.width(), first.height());
        if (images.size() == 1) {
            return cube(first);
        }
        if (images.stream().anyMatch(hdu -> hdu.planes() > 1)) {
            throw Refusal.unusable(
                    "HDUs " + first.index() + " and " + images.get(1).index() + " could each be the ramp",
                    "Choose one by its number with --hdu");
        }
        return extensionPerFrame(images);
    }

    /** The planes of the first image with one of these names, or else of the first of all, whatever they hold. */
    public StoredRamp planes(List<String> names) {
        List<FitsHdu> images = images();
        FitsHdu hdu = images.stream()
                .filter(image -> names.contains(image.name()))
                .findFirst()
                .orElse(images.get(0));
        return StoredRamp.bare(file, "FITS image", hdu.width(), hdu.height(), hdu.frames(file, store, storage, 1));
    }

    private List<FitsHdu> images() {
        List<FitsHdu> images = hdus.stream().filter(FitsHdu::isImage).toList();
        if (!images.isEmpty()) {
            return images;
        }
        FitsHdu primary = hdus.get(0);
        if (hdus.size() == 1 && primary.dataLength() == 0) {
            throw Refusal.truncated("it holds a header and no image");
        }
        String content = primary.header().word("GROUPS").equals("T")
                ? "random groups"
                : hdus.stream().anyMatch(hdu -> hdu.axes().length == 1) ? "a 1-D array" : "tables or bare headers";
        throw Refusal.notARamp("it holds no image, only " + content, "Give a file with the frames of a ramp");
    }

    private List<FitsHdu> named(String wanted) {
        List<FitsHdu> chosen = images().stream()
                .filter(hdu -> hdu.name().equalsIgnoreCase(wanted.strip())
                        || Integer.toString(hdu.index()).equals(wanted.strip()))
                .toList();
        if (chosen.isEmpty()) {
            String found = images().stream()
                    .limit(8)
                    .map(hdu -> (hdu.index() + " " + hdu.name()).strip())
                    .collect(Collectors.joining(", "));
            String reason = "it has no image in HDU " + wanted + ", but in " + found;
            throw isResult() ? Refusal.notARamp(reason, "Give a ramp") : Refusal.unusable(reason, "Correct --hdu");
        }
        return chosen;
    }

    /** The images named SCI, or else the family of like-named, like-sized images that has the most pixels. */
    private List<FitsHdu> likely() {
        if (isResult()) {
            throw Refusal.notARamp("it holds the maps of a result, not a ramp", "Give raw exposures");
        }
        List<FitsHdu> images = images();
        List<FitsHdu> science =
                images.stream().filter(hdu -> hdu.name().equals("SCI")).toList();
        if (!science.isEmpty()) {
            boolean fromSecond = science.size() > 1
                    && science.get(0).planes() == 1
                    && science.get(0).header().word("EXTVER").equals("2");
            return fromSecond ? completed(science, images) : science;
        }
        Map<String, List<FitsHdu>> families = new LinkedHashMap<>();
        for (FitsHdu hdu : images) {
            if (!COMPANIONS.contains(hdu.name())) {
                String key = hdu.name().replaceAll("\\d", "") + " " + hdu.width() + " " + hdu.height() + " "
                        + (hdu.planes() > 1);
                families.computeIfAbsent(key, unused -> new ArrayList<>()).add(hdu);
            }
        }
        List<FitsHdu> family = families.values().stream()
                .reduce((best, other) -> pixels(other) > pixels(best) ? other : best)
                .orElse(images.subList(0, 1));
        return family.get(0).planes() > 1 || family.size() == 1 ? family : completed(family, images);
    }

    /** The extensions of a ramp, with the primary image if that is its first frame and not one made from the others. */
    private List<FitsHdu> completed(List<FitsHdu> family, List<FitsHdu> images) {
        List<FitsHdu> frames = new ArrayList<>(
                family.stream().filter(hdu -> !isPrimaryImage(hdu)).toList());
        FitsHdu first = frames.get(0);
        for (int i = 2; i < frames.size(); i++) {
            int before = frames.get(i - 1).index();
            if (frames.get(i).index() - before != frames.get(1).index() - first.index()) {
                throw Refusal.unusable(
                        "its frames are not evenly spaced among its HDUs: one near HDU " + before
                                + " differs in size or name",
                        "Give a file whose frames are alike, or name them with --hdu");
            }
        }
        FitsHdu primary = images.get(0);
        if (isPrimaryImage(primary)
                && Arrays.equals(primary.axes(), first.axes())
                && primary.encoding().type() == first.encoding().type()
                && (isPrimaryImage(family.get(0))
                        || first.name().matches("\\D*0*2")
                        || first.header().word("EXTVER").equals("2"))) {
            frames.add(0, primary);
        }
        return frames;
    }

    /** A primary HDU cannot be tile-compressed, so {@code fpack} moves its image and header to the first extension. */
    private boolean isPrimaryImage(FitsHdu hdu) {
        return hdu.index() == 0
                || (hdu.index() == 1
                        && hdu.compressed()
                        && !hdus.get(0).isImage()
                        && (hdu.name().isEmpty() || hdu.header().text("ZSIMPLE").isPresent()));
    }

    private static long pixels(List<FitsHdu> family) {
        return family.stream()
                .mapToLong(hdu -> hdu.planes() * hdu.width() * hdu.height())
                .sum();
    }

    private boolean isResult() {
        return hdus.stream().anyMatch(hdu -> hdu.name().equals("GAIN"))
                && hdus.stream().anyMatch(hdu -> hdu.name().equals("ALPHA_H"));
    }

    private List<StoredRamp> cube(FitsHdu hdu) {
        boolean jwst = Mission.of(cards(hdu)) == Mission.JWST;
        // Some cameras put the frames on the fourth axis, after a third of length 1.
        boolean oneRamp = hdu.axis(2) == 1 && !jwst;
        List<Frame> planes = frames(hdu);
        String kind = jwst
                ? "JWST uncal"
                : planes.size() == 1 ? "FITS image" : hdu.axes().length > 3 ? "FITS 4-D image" : "FITS cube";
        String layout = kind + (hdu.index() > 0 ? " in HDU " + hdu.index() : "") + compression(hdu);
        return header(hdu)
                .ofImage(
                        StoredRamp.bare(file, layout, hdu.width(), hdu.height(), planes),
                        oneRamp ? planes.size() : (int) hdu.axis(2));
    }

    private List<StoredRamp> extensionPerFrame(List<FitsHdu> images) {
        FitsHdu first = images.get(0);
        boolean wfc3 = Mission.of(cards(first)) == Mission.WFC3;
        int frames = Limits.checked(images.size(), Limits.FRAMES, "frames");
        for (FitsHdu hdu : images) {
            if (hdu.width() != first.width() || hdu.height() != first.height()) {
                throw Refusal.unusable(
                        "the frames in HDUs " + first.index() + " and " + hdu.index() + " differ in size",
                        "Give a file whose frames are of one size");
            }
        }
        long declared = wfc3 ? shared.integer("NSAMP").orElse(frames) : frames;
        if (declared > frames) {
            throw Refusal.truncated("NSAMP is " + declared + ", but it holds " + frames + " reads");
        }
        double[] stored = images.stream()
                .mapToDouble(hdu -> HeaderTiming.seconds(cards(hdu)).orElse(Double.NaN))
                .toArray();
        boolean lastFirst = Timing.tellApart(stored) ? stored[0] > stored[frames - 1] : wfc3;
        int[] order = IntStream.range(0, frames)
                .map(i -> lastFirst ? frames - 1 - i : i)
                .toArray();
        String kind = wfc3
                ? "WFC3/IR raw"
                : "FITS extension per frame, HDUs " + first.index() + " to "
                        + images.get(frames - 1).index();
        List<Frame> planes =
                IntStream.of(order).mapToObj(i -> frames(images.get(i)).get(0)).toList();
        return header(images.get(order[0]))
                .ofSeparateFrames(
                        StoredRamp.bare(file, kind + compression(first), first.width(), first.height(), planes),
                        IntStream.of(order).mapToDouble(i -> stored[i]).toArray());
    }

    private List<Frame> frames(FitsHdu hdu) {
        return hdu.frames(file, store, storage, new HeaderValues(cards(hdu)).groupFactor());
    }

    private static String compression(FitsHdu hdu) {
        return hdu.compressed() ? ", " + hdu.header().word("ZCMPTYPE") + " tiles" : "";
    }

    private RampHeader header(FitsHdu hdu) {
        return new RampHeader(cards(hdu), reason -> storage.warnings().add(file, reason));
    }

    /** An HDU's own header comes first. */
    private HeaderCards cards(FitsHdu hdu) {
        HeaderCards own = hdu.header()::text;
        return own.or(shared);
    }
}
