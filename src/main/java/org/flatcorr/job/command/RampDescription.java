package org.flatcorr.job.command;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.SettledBy;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * What {@code inspect} says about one ramp.
 *
 * @param statistics one for each frame, or none
 */
record RampDescription(Inspection inspection, List<FrameStatistics> statistics) {
    private static final List<String> SIDES = List.of("x_start", "x_end", "y_start", "y_end");

    String text() {
        Ramp ramp = inspection.ramp();
        Geometry geometry = ramp.geometry();
        StringBuilder text = new StringBuilder(ramp.name()).append('\n');
        line(text, "layout", ramp.layout());
        line(text, "size", geometry.width() + " x " + geometry.height() + " pixels" + referenceOutput());
        line(text, "frames", ramp.frames() + (ramp.frames() == 1 ? " (a single image, not a ramp)" : ""));
        line(text, "times", reads() + basis(inspection.times()));
        ramp.frameTime().ifPresent(seconds -> line(text, "frame time", rounded(seconds) + " s"));
        line(text, "reset", reset());
        line(text, "signal", Text.format("%+d DN over the ramp", Math.round(inspection.signal())));
        line(text, "polarity", Syntax.word(ramp.polarity()) + basis(inspection.polarity()));
        line(text, "border", border() + basis(inspection.border()));
        line(text, "channels", geometry.channels() + basis(inspection.channels()));
        line(text, "fast axis", Syntax.word(geometry.fastAxis()) + basis(inspection.fastAxis()));
        inspection
                .guideWindow()
                .ifPresent(window -> line(
                        text,
                        "left out",
                        Text.format(
                                "the guide window, %d x %d pixels from (%d, %d)",
                                window.width(), window.height(), window.x(), window.y())));
        if (!statistics.isEmpty()) {
            text.append(Text.format("  %5s %12s %12s %12s %10s\n", "frame", "min", "mean", "max", "undefined"));
        }
        for (int i = 0; i < statistics.size(); i++) {
            FrameStatistics frame = statistics.get(i);
            text.append(Text.format(
                    "  %5d %12s %12s %12s %10d\n",
                    i + 1, rounded(frame.min()), rounded(frame.mean()), rounded(frame.max()), frame.undefined()));
        }
        return text.toString();
    }

    JsonObject json() {
        Ramp ramp = inspection.ramp();
        Geometry geometry = ramp.geometry();
        JsonObject json = new JsonObject();
        json.addProperty("name", ramp.name());
        json.addProperty("layout", ramp.layout());
        json.addProperty("width", geometry.width());
        json.addProperty("height", geometry.height());
        json.addProperty("reference_columns", inspection.storedWidth() - geometry.width());
        json.addProperty("frames", ramp.frames());
        JsonArray times = new JsonArray();
        IntStream.rangeClosed(1, ramp.frames())
                .forEach(frame -> times.add(ramp.pattern().time(frame)));
        json.add("times", times);
        json.addProperty("read_pattern", patternText());
        json.addProperty("frame_time", orNull(ramp.frameTime().orElse(Double.NaN)));
        json.addProperty("reset", orNull(ramp.stated().reset().orElse(Double.NaN)));
        json.addProperty("signal", orNull(inspection.signal()));
        json.addProperty("polarity", Syntax.word(ramp.polarity()));
        int[] sides = sides();
        json.addProperty("border", isUniform(sides) ? Integer.valueOf(sides[0]) : null);
        JsonObject borders = new JsonObject();
        IntStream.range(0, sides.length).forEach(side -> borders.addProperty(SIDES.get(side), sides[side]));
        json.add("borders", borders);
        json.addProperty("channels", geometry.channels());
        json.addProperty("fast_axis", Syntax.word(geometry.fastAxis()));
        json.add(
                "guide_window",
                inspection.guideWindow().map(RampDescription::json).orElse(null));
        JsonObject keywords = new JsonObject();
        new TreeMap<>(ramp.stated().keywords()).forEach(keywords::addProperty);
        json.add("keywords", keywords);
        JsonObject basis = new JsonObject();
        basis.addProperty("times", Syntax.word(inspection.times()));
        basis.addProperty("polarity", Syntax.word(inspection.polarity()));
        basis.addProperty("border", Syntax.word(inspection.border()));
        basis.addProperty("channels", Syntax.word(inspection.channels()));
        basis.addProperty("fast_axis", Syntax.word(inspection.fastAxis()));
        json.add("basis", basis);
        if (!statistics.isEmpty()) {
            JsonArray frames = new JsonArray();
            statistics.forEach(frame -> frames.add(json(frame)));
            json.add("statistics", frames);
        }
        return json;
    }

    private static JsonObject json(FrameStatistics frame) {
        JsonObject json = new JsonObject();
        json.addProperty("min", orNull(frame.min()));
        json.addProperty("mean", orNull(frame.mean()));
        json.addProperty("max", orNull(frame.max()));
        json.addProperty("undefined", frame.undefined());
        return json;
    }

    private static JsonObject json(Region region) {
        JsonObject json = new JsonObject();
        json.addProperty("x", region.x());
        json.addProperty("y", region.y());
        json.addProperty("width", region.width());
        json.addProperty("height", region.height());
        return json;
    }

    private static Double orNull(double value) {
        return Double.isFinite(value) ? Double.valueOf(value) : null;
    }

    private static void line(StringBuilder text, String label, String value) {
        text.append(Text.format("  %-11s%s\n", label, value));
    }

    private static String basis(SettledBy basis) {
        return switch (basis) {
            case OPTION -> " (from the option)";
            case HEADER -> " (from the header)";
            case PIXELS -> " (detected)";
            case OTHER_RAMP -> " (from another ramp)";
            case DEFAULT -> " (assumed)";
        };
    }

    private String reset() {
        Ramp ramp = inspection.ramp();
        if (ramp.stated().reset().isEmpty()) {
            return "not stated";
        }
        double reset = ramp.stated().reset().getAsDouble();
        double lead = ramp.pattern().reads(1)[0] - reset;
        String when = lead == 0
                ? "as frame 1 is read"
                : rounded(lead) + (lead == 1 ? " frame time" : " frame times") + " before the first read";
        return "at " + rounded(reset) + ", " + when + basis(SettledBy.HEADER);
    }

    private String referenceOutput() {
        int columns = inspection.storedWidth() - inspection.ramp().geometry().width();
        return columns == 0
                ? ""
                : (inspection.firstColumn() > 0 ? ", after " : ", then ") + columns + " columns of reference output";
    }

    private String patternText() {
        return ReadOptions.READ_PATTERN
                .syntax()
                .printer()
                .apply(inspection.ramp().pattern());
    }

    /** A regular pattern by its start and end; any other in full. */
    private String reads() {
        List<String> frames = Arrays.stream(patternText().split(",", -1))
                .map(reads -> reads.matches("[\\d.]+") ? rounded(Double.parseDouble(reads)) : reads)
                .toList();
        boolean regular = inspection.ramp().pattern().isPeriodic() && frames.size() > 5;
        return "reads "
                + (regular
                        ? String.join(",", frames.subList(0, 3)) + ",...," + frames.get(frames.size() - 1)
                        : String.join(",", frames));
    }

    private int[] sides() {
        Geometry geometry = inspection.ramp().geometry();
        Region active = geometry.active();
        return new int[] {active.x(), geometry.width() - active.xEnd(), active.y(), geometry.height() - active.yEnd()};
    }

    private static boolean isUniform(int[] sides) {
        return Arrays.stream(sides).allMatch(side -> side == sides[0]);
    }

    private String border() {
        int[] sides = sides();
        if (isUniform(sides)) {
            return sides[0] == 0 ? "no reference pixels" : sides[0] + " reference pixels on every side";
        }
        return Text.format(
                "the first %d and last %d columns, the first %d and last %d rows",
                sides[0], sides[1], sides[2], sides[3]);
    }

    private static String rounded(double value) {
        return Double.isFinite(value)
                ? Text.number(new BigDecimal(value).round(new MathContext(7)).doubleValue())
                : "none";
    }
}
