package org.flatcorr.io.result;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.base.TextFile;
import org.flatcorr.base.Version;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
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

    /** The member that holds a section, if the result has one. */
    Optional<JsonNode> section(SectionKind<?> kind) {
        return root.find(kind.key());
    }

    Result result(List<SuperPixel> superPixels, Map<String, double[]> maps, List<Section> sections) {
        return new Result(
                provenance(),
                grid(),
                superPixels,
                root.list("results", node -> column(node, maps)),
                root.find("verdict").map(word -> Verdict.load(root)),
                sections,
                root.list("warnings", JsonNode::text));
    }

    Provenance provenance() {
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
                node.text("fingerprint"),
                node.find("keywords").isEmpty()
                        ? Map.of()
                        : node.list("keywords", keyword -> keyword).stream()
                                .collect(Collectors.toMap(JsonNode::name, JsonNode::text)));
    }

    private static Region region(JsonNode node) {
        return new Region(node.integer("x"), node.integer("y"), node.integer("width"), node.integer("height"));
    }

    private static Column column(JsonNode node, Map<String, double[]> maps) {
        return new Column(
                Quantities.stored(node.name(), node.text("unit")),
                node.estimate(),
                maps.getOrDefault(node.name(), NO_MAP),
                maps.getOrDefault(node.name() + SuperPixelTable.ERROR_SUFFIX, NO_MAP));
    }
}
