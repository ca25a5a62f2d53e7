package org.flatcorr.io.result;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Version;
import org.flatcorr.model.Mechanism;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.HotPixels;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.result.store.JsonNode;

/** Reads {@code summary.json}. Members that it does not know are passed over, so later releases may add some. */
final class SummaryReader {
    private static final double[] NO_MAP = new double[0];

    private final JsonNode root;

    SummaryReader(Path file) throws IOException {
        try (Reader text = TextFile.open(file)) {
            root = new JsonNode("the file", JsonParser.parseReader(text));
        }
        int version = root.integer("format_version");
        if (version > ResultFolder.FORMAT_VERSION) {
            throw new InputException(file + " is in result format " + version + ", but FlatCorr " + Version.NUMBER
                    + " reads formats up to " + ResultFolder.FORMAT_VERSION + ". Open it with a newer FlatCorr.");
        }
    }

    Grid grid() {
        JsonNode node = root.get("grid");
        Grid grid = new Grid(region(node.get("region")), node.integer("columns"), node.integer("rows"));
        if (grid.columns() < 1
                || grid.rows() < 1
                || grid.columns() > grid.region().width()
                || grid.rows() > grid.region().height()) {
            throw new IllegalArgumentException("the grid does not fit its region");
        }
        return grid;
    }

    boolean hasRampMaps() {
        return root.find("mean_ramp")
                .filter(ramp -> Boolean.parseBoolean(ramp.text("per_superpixel")))
                .isPresent();
    }

    /** The hot pixels, if there are any, with their readings from {@code table}. */
    Optional<HotPixels> hotPixels(Path table) throws IOException {
        Optional<JsonNode> found = root.find("hot_pixels");
        if (found.isEmpty()) {
            return Optional.empty();
        }
        JsonNode node = found.get();
        List<Integer> frames = node.list("frames", JsonNode::integer);
        return Optional.of(new HotPixels(
                frames,
                HotPixelTable.read(table, grid(), frames, node.integer("count")),
                node.list(
                        "trend",
                        point -> new HotPixels.Point(
                                point.integer("frame"), point.number("signal"), point.estimate()))));
    }

    Result result(List<SuperPixel> superPixels, Map<String, double[]> maps, double[][] ramps, Optional<HotPixels> hot) {
        return new Result(
                provenance(),
                grid(),
                superPixels,
                root.list("results", node -> column(node, maps)),
                root.find("verdict").map(word -> verdict(root)),
                root.find("goodness")
                        .map(node -> new Goodness(node.number("chi_squared"), node.integer("degrees_of_freedom"))),
                root.find("mean_ramp").map(node -> meanRamp(node, ramps)),
                root.find("tests")
                        .map(node -> new MechanismSlopes(node.list("series", SummaryReader::series), verdict(node))),
                root.list("warnings", JsonNode::text),
                hot);
    }

    private Provenance provenance() {
        JsonNode geometry = root.get("geometry");
        return new Provenance(
                root.text("program_version"),
                root.text("detector"),
                root.get("inputs").list("flats", SummaryReader::input),
                root.get("inputs").list("darks", SummaryReader::input),
                new Geometry(
                        geometry.integer("width"),
                        geometry.integer("height"),
                        region(geometry.get("active")),
                        geometry.word("fast_axis", Geometry.Axis.class),
                        geometry.list("channel_starts", JsonNode::integer)),
                root.list("settings", node -> new Setting(node.name(), node.text())));
    }

    private static Provenance.Input input(JsonNode node) {
        return new Provenance.Input(
                node.text("name"),
                node.text("layout"),
                node.integer("frames"),
                node.word("polarity", Polarity.class),
                node.text("fingerprint"));
    }

    private static Region region(JsonNode node) {
        return new Region(node.integer("x"), node.integer("y"), node.integer("width"), node.integer("height"));
    }

    private static Column column(JsonNode node, Map<String, double[]> maps) {
        return new Column(
                quantity(node.name(), node.text("unit")),
                node.estimate(),
                maps.getOrDefault(node.name(), NO_MAP),
                maps.getOrDefault(node.name() + SuperPixelTable.ERROR_SUFFIX, NO_MAP));
    }

    private static Quantity quantity(String key, String unit) {
        return Quantities.byKey(key).orElse(new Quantity(key, unit, key));
    }

    private static Verdict verdict(JsonNode parent) {
        JsonNode detail = parent.get("verdict_detail");
        return new Verdict(
                parent.word("verdict", Verdict.Kind.class),
                detail.text("statement"),
                detail.number("bfe_sigma"),
                detail.number("nlipc_sigma"));
    }

    private static MeanRamp meanRamp(JsonNode node, double[][] ramps) {
        return new MeanRamp(
                node.integer("first_frame"),
                node.numbers("times"),
                node.numbers("signal"),
                node.numbers("fitted"),
                ramps);
    }

    private static SlopeSeries series(JsonNode node) {
        return new SlopeSeries(
                quantity(node.name(), ""),
                node.text("x_label"),
                node.text("y_label"),
                node.list("points", point -> new SlopeSeries.Point(point.number("x"), point.estimate())),
                node.get("slope").estimate(),
                node.list(
                        "predictions",
                        line -> new SlopeSeries.Prediction(
                                Syntax.choice(Mechanism.class).parser().apply(line.name()), line.estimate())),
                node.number("systematic"));
    }
}
