package org.flatcorr.io.result;

import com.google.gson.stream.JsonWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.HotPixels;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.stats.Estimate;

/** Writes {@code summary.json}: strict JSON, with null for a number that is not known. */
final class SummaryWriter {
    private final JsonWriter json;

    private SummaryWriter(JsonWriter json) {
        this.json = json;
    }

    static void write(Result result, Path file) throws IOException {
        try (BufferedWriter text =
                new BufferedWriter(new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8))) {
            JsonWriter json = new JsonWriter(text);
            json.setIndent("  ");
            new SummaryWriter(json).result(result);
            text.write('\n');
        }
    }

    private void result(Result result) throws IOException {
        json.beginObject().name("format_version").value(ResultFolder.FORMAT_VERSION);
        provenance(result.provenance());
        Grid grid = result.grid();
        json.name("grid").beginObject();
        json.name("columns").value(grid.columns()).name("rows").value(grid.rows());
        region("region", grid.region());
        json.endObject().name("superpixels").beginObject();
        json.name("total").value(grid.count()).name("good").value(result.goodSuperPixels());
        json.endObject().name("warnings").beginArray();
        for (String warning : result.warnings()) {
            json.value(warning);
        }
        json.endArray();
        verdict(result.verdict());
        columns(result.columns());
        if (result.goodness().isPresent()) {
            goodness(result.goodness().get());
        }
        if (result.tests().isPresent()) {
            tests(result.tests().get());
        }
        if (result.meanRamp().isPresent()) {
            meanRamp(result.meanRamp().get(), MapFiles.hasRampMaps(result));
        }
        if (result.hotPixels().isPresent()) {
            hotPixels(result.hotPixels().get());
        }
        json.endObject();
    }

    private void provenance(Provenance provenance) throws IOException {
        json.name("program").value("FlatCorr").name("program_version").value(provenance.programVersion());
        json.name("detector").value(provenance.detector());
        json.name("inputs").beginObject();
        inputs("flats", provenance.flats());
        inputs("darks", provenance.darks());
        json.endObject().name("settings").beginObject();
        for (Setting setting : provenance.settings()) {
            json.name(setting.key()).value(setting.value());
        }
        Geometry geometry = provenance.geometry();
        json.endObject().name("geometry").beginObject();
        json.name("width").value(geometry.width()).name("height").value(geometry.height());
        region("active", geometry.active());
        json.name("fast_axis").value(Syntax.word(geometry.fastAxis()));
        json.name("channel_starts").jsonValue(geometry.channelStarts().toString());
        json.endObject();
    }

    private void inputs(String name, List<Provenance.Input> inputs) throws IOException {
        json.name(name).beginArray();
        for (Provenance.Input input : inputs) {
            json.beginObject().name("name").value(input.name()).name("layout").value(input.layout());
            json.name("frames").value(input.frames()).name("polarity").value(Syntax.word(input.polarity()));
            json.name("fingerprint").value(input.fingerprint()).endObject();
        }
        json.endArray();
    }

    private void region(String name, Region region) throws IOException {
        json.name(name).beginObject().name("x").value(region.x()).name("y").value(region.y());
        json.name("width")
                .value(region.width())
                .name("height")
                .value(region.height())
                .endObject();
    }

    private void verdict(Optional<Verdict> found) throws IOException {
        if (found.isEmpty()) {
            json.name("verdict").nullValue();
            return;
        }
        Verdict verdict = found.get();
        json.name("verdict").value(Syntax.word(verdict.kind()));
        json.name("verdict_detail").beginObject().name("statement").value(verdict.statement());
        number("bfe_sigma", verdict.bfeSigma());
        number("nlipc_sigma", verdict.nlIpcSigma());
        json.endObject();
    }

    private void columns(List<Column> columns) throws IOException {
        json.name("results").beginObject();
        for (Column column : columns) {
            json.name(column.quantity().key()).beginObject();
            estimate(column.detector());
            json.name("unit").value(column.quantity().unit()).endObject();
        }
        json.endObject();
    }

    private void goodness(Goodness goodness) throws IOException {
        json.name("goodness").beginObject();
        number("chi_squared", goodness.chiSquared());
        json.name("degrees_of_freedom").value(goodness.degreesOfFreedom()).endObject();
    }

    private void tests(MechanismSlopes tests) throws IOException {
        json.name("tests").beginObject();
        verdict(Optional.of(tests.verdict()));
        json.name("series").beginObject();
        for (SlopeSeries series : tests.series()) {
            json.name(series.quantity().key()).beginObject();
            json.name("x_label").value(series.xLabel()).name("y_label").value(series.yLabel());
            json.name("slope").beginObject();
            estimate(series.slope());
            json.endObject().name("predictions").beginObject();
            for (SlopeSeries.Prediction prediction : series.predictions()) {
                json.name(Syntax.word(prediction.mechanism())).beginObject();
                estimate(prediction.slope());
                json.endObject();
            }
            json.endObject();
            number("systematic", series.systematic());
            json.name("points").beginArray();
            for (SlopeSeries.Point point : series.points()) {
                json.beginObject();
                number("x", point.x());
                estimate(point.y());
                json.endObject();
            }
            json.endArray().endObject();
        }
        json.endObject().endObject();
    }

    private void meanRamp(MeanRamp ramp, boolean hasMaps) throws IOException {
        json.name("mean_ramp").beginObject().name("first_frame").value(ramp.firstFrame());
        numbers("times", ramp.times());
        numbers("signal", ramp.signal());
        numbers("fitted", ramp.fitted());
        json.name("per_superpixel").value(hasMaps).endObject();
    }

    private void hotPixels(HotPixels hot) throws IOException {
        json.name("hot_pixels").beginObject().name("count").value(hot.pixels().size());
        json.name("frames").jsonValue(hot.frames().toString()).name("trend").beginArray();
        for (HotPixels.Point point : hot.trend()) {
            json.beginObject().name("frame").value(point.frame());
            number("signal", point.signal());
            estimate(point.alpha());
            json.endObject();
        }
        json.endArray().endObject();
    }

    private void estimate(Estimate estimate) throws IOException {
        number("value", estimate.value());
        number("error", estimate.error());
    }

    private void number(String name, double value) throws IOException {
        json.name(name).jsonValue(text(value));
    }

    private void numbers(String name, double[] values) throws IOException {
        StringJoiner line = new StringJoiner(", ", "[", "]");
        for (double value : values) {
            line.add(text(value));
        }
        json.name(name).jsonValue(line.toString());
    }

    private static String text(double value) {
        return Double.isFinite(value) ? Double.toString(value) : "null";
    }
}
