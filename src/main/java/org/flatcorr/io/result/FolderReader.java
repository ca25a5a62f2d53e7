package org.flatcorr.io.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVParser;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.section.Sections;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.result.store.SectionInput;

/** Reads the files of one result folder in turn, and remembers which one it is at, so that an error can name it. */
final class FolderReader {
    private final Path folder;
    private Path file;

    FolderReader(Path folder) {
        this.folder = folder;
        file = folder.resolve(ResultFolder.SUMMARY);
    }

    /** The file that was opened last. */
    Path file() {
        return file;
    }

    Result read() throws IOException {
        SummaryReader summary = new SummaryReader(turnTo(ResultFolder.SUMMARY));
        Grid grid = summary.grid();
        List<SuperPixel> superPixels = SuperPixelTable.read(turnTo(ResultFolder.SUPER_PIXELS), grid);
        Map<String, double[]> maps = MapFiles.readMaps(turnTo(ResultFolder.MAPS), grid);
        List<Section> sections = new ArrayList<>();
        for (SectionKind<?> kind : Sections.KINDS) {
            turnTo(ResultFolder.SUMMARY);
            Optional<JsonNode> json = summary.section(kind);
            if (json.isPresent()) {
                sections.add(kind.loader().load(new StoredSection(this, json.get(), grid)));
            }
        }
        turnTo(ResultFolder.SUMMARY);
        return summary.result(superPixels, maps, List.copyOf(sections));
    }

    private Path turnTo(String name) {
        file = folder.resolve(name);
        return file;
    }

    private record StoredSection(FolderReader reader, JsonNode json, Grid grid) implements SectionInput {
        @Override
        public CSVParser table(String file) throws IOException {
            return SuperPixelTable.open(reader.turnTo(file));
        }

        @Override
        public byte[] codes(String file, long pixels) throws IOException {
            return CodeImageFile.read(reader.turnTo(file), pixels);
        }

        @Override
        public List<PixelImage> images(String file) throws IOException {
            return PixelImageFile.read(reader.turnTo(file));
        }

        @Override
        public double[][] cube(String file) throws IOException {
            return MapFiles.readCube(reader.turnTo(file), grid);
        }
    }
}
