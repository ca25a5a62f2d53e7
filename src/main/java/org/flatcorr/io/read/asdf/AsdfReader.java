package org.flatcorr.io.read.asdf;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flatcorr.io.read.fits.FitsKeywords;
import org.flatcorr.io.read.frame.Encoding;
import org.flatcorr.io.read.frame.Plane;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;
import org.flatcorr.option.Syntax;

/** Finds the ramp in a Roman Level 1 file, or in another ASDF file that has a cube under {@code data}. */
public final class AsdfReader {
    private static final int ROMAN_SIDE = 4096;

    private final String file;
    private final AsdfFile asdf;
    private final boolean isRoman;
    private final YamlNode root;
    private final YamlNode meta;

    public AsdfReader(String file, Store store, Storage storage) {
        this.file = file;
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
        return all.cut(frames, "integration", () -> timing(frames));
    }

    /** The planes of the first array with one of these names, or else of {@code data}, whatever they hold. */
    public StoredRamp planes(List<String> names) {
        return planes(array(names.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .filter(key -> root.at(key).isPresent())
                .findFirst()
                .orElse("data")));
    }

    private void checkRaw() {
        if (meta.at("reftype").isPresent()) {
            throw Refusal.referenceFile("reftype = " + meta.at("reftype").text());
        }
        String unit = root.at("data", "unit").text();
        if (FitsKeywords.isCalibratedUnit(unit.toUpperCase(Locale.ROOT))) {
            throw Refusal.calibrated("unit = " + unit);
        }
        for (String step : List.of("linearity", "ramp_fit", "flat_field")) {
            if (meta.at("cal_step", step).text().equals("COMPLETE")) {
                throw Refusal.calibrated("cal_step." + step + " = COMPLETE");
            }
        }
    }

    /** An array that has a unit lies one level down. */
    private YamlNode array(String key) {
        YamlNode array = root.at(key, "value").isPresent() ? root.at(key, "value") : root.at(key);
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

    /** Every plane of an array of two to four axes, as one run. */
    private StoredRamp planes(YamlNode array) {
        List<YamlNode> shape = array.at("shape").items();
        int axes = shape.size();
        if (axes < 2 || axes > 4) {
            throw Refusal.notARamp("its array has " + axes + " axes", "Give a file with the frames of a ramp");
        }
        int width = Limits.checked(shape.get(axes - 1).integer("shape"), Limits.SIDE, "columns");
        int height = Limits.checked(shape.get(axes - 2).integer("shape"), Limits.SIDE, "rows");
        Encoding encoding = encoding(array);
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
        return new StoredRamp(
                file,
                (isRoman ? "Roman Level 1 ASDF" : "ASDF")
                        + (block.compression().isEmpty() ? "" : ", " + block.compression()),
                width,
                height,
                new Plane(file, block.store(), block.start() + offset, rowStep, encoding).run(frameStep, count),
                () -> Timing.even(count),
                readout(width, height),
                OptionalDouble.empty());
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
        String name = array.at("datatype").text();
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

    private StatedReadout readout(int width, int height) {
        boolean whole = isRoman && width == ROMAN_SIDE && height == ROMAN_SIDE;
        YamlNode detector = meta.at("instrument", "detector");
        return new StatedReadout(
                whole ? Optional.of(StatedReadout.USUAL_BORDER) : Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                detector.isPresent() ? Optional.of(detector.text()) : Optional.empty());
    }

    /** An exposure that was cut short has fewer planes than its pattern lists. */
    private Timing timing(int frames) {
        YamlNode time = meta.at("exposure", "frame_time");
        OptionalDouble frameTime = (time.at("value").isPresent() ? time.at("value") : time)
                .number().stream().filter(seconds -> seconds > 0).findFirst();
        YamlNode pattern = meta.at("exposure", "read_pattern");
        if (!pattern.isPresent()) {
            return Timing.even(frames, frameTime);
        }
        if (pattern.items().size() < frames) {
            throw Timing.bad("read_pattern lists " + pattern.items().size() + " of its " + frames + " planes");
        }
        double[][] reads = new double[frames][];
        long total = 0;
        for (int frame = 0; frame < frames; frame++) {
            List<YamlNode> listed = pattern.items().get(frame).items();
            total += listed.size();
            Limits.checked(Math.max(1, total), Limits.READS, "reads");
            reads[frame] = listed.stream()
                    .mapToDouble(read -> read.number().orElseThrow(() -> Timing.bad("read_pattern holds a word")))
                    .toArray();
        }
        return Timing.of(reads, frameTime);
    }
}
