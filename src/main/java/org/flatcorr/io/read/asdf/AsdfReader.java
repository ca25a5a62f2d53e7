package org.flatcorr.io.read.asdf;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.frame.Frame;
import org.flatcorr.io.read.frame.LostFrame;
import org.flatcorr.io.read.frame.Plane;
import org.flatcorr.io.read.frame.RestoredFrame;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.header.HeaderCards;
import org.flatcorr.io.read.header.HeaderValues;
import org.flatcorr.io.read.header.RampHeader;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.option.Syntax;

/** Finds the ramp in a Roman Level 1 file, or in another ASDF file that has a cube under {@code data}. */
public final class AsdfReader {
    private static final String REFERENCE_READ = "reference_read";

    private final String file;
    private final Storage storage;
    private final AsdfFile asdf;
    private final boolean isRoman;
    private final YamlNode root;
    private final YamlNode meta;

    public AsdfReader(String file, Store store, Storage storage) {
        this.file = file;
        this.storage = storage;
        this.asdf = new AsdfFile(store, storage);
        this.isRoman = asdf.tree().at("roman").isPresent();
        this.root = isRoman ? asdf.tree().at("roman") : asdf.tree();
        this.meta = root.at("meta");
    }

    public List<StoredRamp> ramps() {
        checkRaw();
        YamlNode array = array("data");
        if (isRoman
                && array.at("shape").items().size() == 2
                && meta.at("cal_step").isPresent()) {
            throw Refusal.calibrated("a Level 2 image");
        }
        StoredRamp all = planes(array);
        List<YamlNode> shape = array.at("shape").items();
        int frames = Limits.checked(
                shape.size() == 4 ? shape.get(1).integer("shape") : all.frames().size(), Limits.FRAMES, "frames");
        HeaderCards cards = cards(frames);
        HeaderValues values = new HeaderValues(cards);
        values.checkRaw(all.width(), all.height());
        RampHeader header = new RampHeader(cards, this::warn);
        if (isRoman) {
            return shape.size() == 3 ? List.of(romanRamp(all, header)) : header.ofImage(all, frames);
        }
        return header.ofImage(values.groupFactor() == 1 ? all : planes(array, values.groupFactor()), frames);
    }

    /**
     * The planes of the first array with one of these names, or else of {@code data} or the first of all, whatever they
     * hold.
     */
    public StoredRamp planes(List<String> names) {
        return planes(array(Stream.of(names, List.of("data"), root.keys())
                .flatMap(List::stream)
                .flatMap(name -> Stream.of(name.toLowerCase(Locale.ROOT), name))
                .filter(key -> root.at(key).withoutUnit().at("shape").isPresent())
                .findFirst()
                .orElse("data")));
    }

    /** A tree that has nothing but {@code roman.data} was not written by the mission, and says nothing of its reset. */
    private HeaderCards cards(int frames) {
        boolean level1 =
                (isRoman && (meta.isPresent() || root.at(REFERENCE_READ).isPresent()))
                        || meta.at("exposure", "read_pattern").isPresent();
        Map<String, String> more = new HashMap<>();
        if (level1) {
            more.put(HeaderCards.RESULTANTS, Integer.toString(frames));
        }
        if (root.at("data", "unit").isPresent()) {
            more.put("BUNIT", root.at("data", "unit").text());
        }
        return new TreeCards(meta).or(keyword -> Optional.ofNullable(more.get(keyword)));
    }

    /** The ramp as the detector gave it: with the reference read put back and in front, and without lost planes. */
    private StoredRamp romanRamp(StoredRamp data, RampHeader header) {
        List<Frame> frames = new ArrayList<>(data.frames());
        // In ground-test files the reference read has three axes, and the data are whole already.
        Optional<Frame> reference =
                companion(REFERENCE_READ, 2, data).map(read -> read.frames().get(0));
        int offset = header.cards().count("DATAENC");
        reference.ifPresent(read -> frames.replaceAll(frame -> new RestoredFrame(frame, read, offset)));
        Optional<ResultantFlags> flags =
                companion("resultantdq", 3, data).map(planes -> new ResultantFlags(planes, storage));
        List<Integer> lost = flags.map(ResultantFlags::lost).orElse(List.of());
        lost.forEach(plane -> frames.set(plane, new LostFrame()));
        boolean hasReadZero = header.cards().word("RDP0001").matches("\\[0\\b.*");
        reference.filter(read -> !hasReadZero).ifPresent(read -> frames.add(0, read));
        if (!lost.isEmpty()) {
            int first = lost.get(0) + 1 + frames.size() - data.frames().size();
            warn("its resultantdq flags most of frame " + first
                    + (lost.size() > 1 ? " and of " + (lost.size() - 1) + " more" : "")
                    + " as missing, so it counts as undefined");
        }
        String layout = data.layout() + (reference.isPresent() ? ", with its reference read" : "");
        StoredRamp ramp = header.ofImage(data.withFrames(frames).withLayout(layout), frames.size())
                .get(0);
        return flags.map(flagged -> ramp.withExposure(ramp.exposure().with(flagged)))
                .orElse(ramp);
    }

    /** The array with this key and so many axes, if there is one. It must match the data. */
    private Optional<StoredRamp> companion(String key, int axes, StoredRamp data) {
        if (root.at(key).withoutUnit().at("shape").items().size() != axes) {
            return Optional.empty();
        }
        StoredRamp planes = planes(array(key));
        if (!planes.size().equals(data.size())
                || (axes == 3 && planes.frames().size() != data.frames().size())) {
            throw Refusal.unusable(
                    "its " + key + " and its data differ in size", "Cut both alike, or give the whole file");
        }
        return Optional.of(planes);
    }

    private void warn(String reason) {
        storage.warnings().add(file, reason);
    }

    private void checkRaw() {
        if (meta.at("reftype").isPresent()) {
            throw Refusal.referenceFile("reftype = " + meta.at("reftype").text());
        }
        String unit = root.at("data", "unit").text();
        if (HeaderValues.isCalibratedUnit(unit.toUpperCase(Locale.ROOT))) {
            throw Refusal.calibrated("unit = " + unit);
        }
        for (String step : List.of("linearity", "ramp_fit", "flat_field")) {
            if (meta.at("cal_step", step).text().equals("COMPLETE")) {
                throw Refusal.calibrated("cal_step." + step + " = COMPLETE");
            }
        }
    }

    private YamlNode array(String key) {
        YamlNode array = root.at(key).withoutUnit();
        if (!array.isPresent()) {
            throw Refusal.notARamp("its tree has no array roman.data or data", "Give a Level 1 (_uncal) file");
        }
        if (array.at("source").number().isEmpty()) {
            throw Refusal.unusable(
                    "its array is written in the tree or in another file, not in a block",
                    "Write it again with internal storage");
        }
        return array;
    }

    private StoredRamp planes(YamlNode array) {
        return planes(array, 1);
    }

    /** Every plane of an array of two to four axes, as one run, with its values multiplied by {@code factor}. */
    private StoredRamp planes(YamlNode array, double factor) {
        List<YamlNode> shape = array.at("shape").items();
        int axes = shape.size();
        if (axes < 2 || axes > 4) {
            throw Refusal.notARamp("its array has " + axes + " axes", "Give a file with the frames of a ramp");
        }
        int width = Limits.checked(shape.get(axes - 1).integer("shape"), Limits.SIDE, "columns");
        int height = Limits.checked(shape.get(axes - 2).integer("shape"), Limits.SIDE, "rows");
        Encoding encoding = encoding(array).times(factor);
        int size = encoding.type().bytes;
        long rowStep = stride(array, 1, (long) width * size, size);
        long frameStep = axes > 2 ? stride(array, 2, rowStep * height, size) : rowStep * height;
        int perRamp = axes == 4 ? Limits.checked(shape.get(1).integer("shape"), Limits.FRAMES, "frames") : 1;
        if (stride(array, 0, size, size) != size
                || (axes == 4 && stride(array, 3, frameStep * perRamp, size) != frameStep * perRamp)) {
            throw unsupportedOrder();
        }
        long offset = array.at("offset").isPresent() ? array.at("offset").integer("offset") : 0;
        boolean streamed = axes > 2 && shape.get(0).text().equals("*");
        int most = axes == 4 ? Limits.RAMPS : Limits.FRAMES;
        String what = axes == 4 ? "integrations" : "frames";
        int declared = axes == 2 || streamed ? 1 : Limits.checked(shape.get(0).integer("shape"), most, what);

        AsdfFile.Block block = asdf.block(array.at("source").integer("source"));
        int outer = streamed ? Limits.checked(block.length() / (frameStep * perRamp), most, what) : declared;
        int count = Limits.checked((long) outer * perRamp, Limits.PLANES, "frames in all");
        long needed = (count - 1) * frameStep + (height - 1) * rowStep + (long) width * size;
        if (offset < 0 || offset > block.length() - needed) {
            throw Refusal.damaged("its array needs " + needed + " bytes from offset " + offset
                    + ", but the block holds " + block.length());
        }
        return StoredRamp.bare(
                file,
                (isRoman ? "Roman Level 1 ASDF" : "ASDF")
                        + (block.compression().isEmpty() ? "" : ", " + block.compression()),
                width,
                height,
                new Plane(file, block.store(), block.start() + offset, rowStep, encoding).run(frameStep, count));
    }

    /** The bytes between steps along an axis, counted from the fastest. A view of a larger array skips some. */
    private static long stride(YamlNode array, int axis, long packed, int size) {
        List<YamlNode> strides = array.at("strides").items();
        if (strides.isEmpty()) {
            return packed;
        }
        long stride = strides.size() == array.at("shape").items().size()
                ? strides.get(strides.size() - 1 - axis).integer("strides")
                : 0;
        if (stride < packed || stride % size != 0 || stride > Math.max(packed, axis == 1 ? 1L << 24 : 1L << 40)) {
            throw unsupportedOrder();
        }
        return stride;
    }

    private static Refusal unsupportedOrder() {
        return Refusal.unusable(
                "its array is not stored row after row", "Write it again from a copy made by numpy.ascontiguousarray");
    }

    private static Encoding encoding(YamlNode array) {
        // A boolean is a byte that holds 0 or 1.
        String name = array.at("datatype").text().replace("bool8", "uint8");
        Encoding.Type type = Arrays.stream(Encoding.Type.values())
                .filter(candidate -> Syntax.word(candidate).equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.unusable(
                        "its datatype \"" + name + "\" is not supported", "Write it as uint16 or float32"));
        return switch (array.at("byteorder").text()) {
            case "big" -> Encoding.plain(type, ByteOrder.BIG_ENDIAN);
            case "little" -> Encoding.plain(type, ByteOrder.LITTLE_ENDIAN);
            default -> throw Refusal.damaged("its array has no byteorder");
        };
    }
}
