package org.flatcorr.io.result;

import java.util.Optional;
import org.flatcorr.result.section.diagnostics.ChannelTable;

import com.google.gson.stream.JsonWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.flatcorr.base.Progress;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.section.Sections;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.result.store.TableWriter;

/** Writes {@code summary.json}, and lets each section of the result write its part of that and its own files. */
final class SummaryWriter implements SectionOutput {
    private final Result result;
    private final Path folder;
    private final JsonOutput json;
    private final Progress progress;

    private SummaryWriter(Result result, Path folder, JsonOutput json, Progress progress) {
        this.result = result;
        this.folder = folder;
        this.json = json;
        this.progress = progress;
    }

    static void write(Result result, Path folder, Progress progress) throws IOException {
        try (BufferedWriter text = new BufferedWriter(new OutputStreamWriter(
                Files.newOutputStream(folder.resolve(ResultFolder.SUMMARY)), StandardCharsets.UTF_8))) {
            JsonWriter writer = new JsonWriter(text);
            writer.setIndent("  ");
            writer.beginObject();
            new SummaryWriter(result, folder, new JsonOutput(writer), progress).members();
            writer.endObject();
            text.write('\n');
        }
    }

    @Override
    public JsonOutput json() {
        return json;
    }

    @Override
    public TableWriter table(String file) throws IOException {
        return new TableWriter(folder.resolve(file));
    }

    @Override
    public void codes(String file, List<String> legend, int width, byte[] values) throws IOException {
        CodeImageFile.write(folder.resolve(file), legend, width, values);
    }

    @Override
    public void cube(String file, String description, OptionalInt firstFrame, double[][] values) throws IOException {
        MapFiles.writeCube(result, folder.resolve(file), description, firstFrame, values);
    }

    @Override
    public void images(String file, List<PixelImage> images) throws IOException {
        PixelImageFile.write(folder.resolve(file), result.provenance(), images, progress);
    }

    @Override
    public void checkCancelled() {
        progress.checkCancelled();
    }

    private void members() throws IOException {
        Grid grid = result.grid();
        json.integer("format_version", ResultFolder.FORMAT_VERSION);
        provenance(result.provenance());
        json.object("grid", () -> {
            json.integer("columns", grid.columns()).integer("rows", grid.rows());
            region("region", grid.region());
        });
        json.object("superpixels", () -> json.integer("total", grid.count()).integer("good", result.goodSuperPixels()));
        json.texts("warnings", result.warnings());
        if (result.verdict().isPresent()) {
            result.verdict().get().store(json);
        } else {
            json.nothing("verdict");
        }
        json.object("results", () -> {
            for (Column column : result.columns()) {
                json.object(
                        column.quantity().key(),
                        () -> json.estimateWithSystematic(column.detector())
                                .text("unit", column.quantity().unit()));
            }
        });
        for (Section section : Sections.of(result)) {
            json.object(section.kind().key(), () -> section.store(this));
        }
        // This follows from the maps, and so is not read back.
        Optional<ChannelTable> channels = ChannelTable.of(result);
        if (channels.isPresent()) {
            json.object("channels", () -> channels.get().store(json));
        }
    }

    private void provenance(Provenance provenance) throws IOException {
        json.text("program", "FlatCorr")
                .text("program_version", provenance.programVersion())
                .text("detector", provenance.detector());
        json.object(
                "inputs",
                () -> json.objects("flats", provenance.flats(), this::input)
                        .objects("darks", provenance.darks(), this::input));
        json.object("settings", () -> {
            for (Setting setting : provenance.settings()) {
                json.text(setting.key(), setting.value());
            }
        });
        Geometry geometry = provenance.geometry();
        json.object("geometry", () -> {
            json.integer("width", geometry.width()).integer("height", geometry.height());
            region("active", geometry.active());
            json.word("fast_axis", geometry.fastAxis()).integers("channel_starts", geometry.channelStarts());
        });
    }

    private void input(Provenance.Input input) throws IOException {
        json.text("name", input.name()).text("layout", input.layout()).integer("frames", input.frames());
        json.word("polarity", input.polarity()).text("fingerprint", input.fingerprint());
        if (!input.keywords().isEmpty()) {
            json.object("keywords", () -> {
                for (String key : new TreeSet<>(input.keywords().keySet())) {
                    json.text(key, input.keywords().get(key));
                }
            });
        }
    }

    private void region(String name, Region region) throws IOException {
        json.object(
                name,
                () -> json.integer("x", region.x())
                        .integer("y", region.y())
                        .integer("width", region.width())
                        .integer("height", region.height()));
    }
}
