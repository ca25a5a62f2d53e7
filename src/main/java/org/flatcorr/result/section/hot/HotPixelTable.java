package org.flatcorr.result.section.hot;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.result.store.TableWriter;

/** {@code hotpixels.csv}: a row for each hot pixel at each frame that was sampled. */
final class HotPixelTable {
    static final String FILE = "hotpixels.csv";

    private HotPixelTable() {}

    static void write(HotPixels hot, SectionOutput folder) throws IOException {
        try (TableWriter out = folder.table(FILE)) {
            out.text("x,y,frame,signal,alpha,alpha_d,centre,nearest,diagonal,asymmetry,background\n");
            for (HotPixel pixel : hot.pixels()) {
                folder.checkCancelled();
                for (int i = 0; i < hot.frames().size(); i++) {
                    HotPixel.Reading r = pixel.readings().get(i);
                    out.integer(pixel.x(), 0)
                            .put(',')
                            .integer(pixel.y(), 0)
                            .put(',')
                            .integer(hot.frames().get(i), 0);
                    for (double value : new double[] {
                        r.signal(),
                        r.alpha(),
                        r.alphaD(),
                        r.centre(),
                        r.nearest(),
                        r.diagonal(),
                        r.asymmetry(),
                        r.background()
                    }) {
                        out.put(',').number(value);
                    }
                    out.put('\n');
                }
            }
        }
    }

    /** The pixels by row and column, even if the table was sorted in a spreadsheet. */
    static List<HotPixel> read(SectionInput in, List<Integer> frames, int count) throws IOException {
        Map<Long, HotPixel.Reading[]> found = new TreeMap<>();
        Region region = in.grid().region();
        try (CSVParser rows = in.table(FILE)) {
            for (CSVRecord row : rows) {
                int x = Syntax.parseInteger(row.get("x"), region.x(), region.xEnd() - 1);
                long y = Syntax.parseInteger(row.get("y"), region.y(), region.yEnd() - 1);
                int step = frames.indexOf(Integer.valueOf(row.get("frame")));
                if (step < 0) {
                    throw new IOException("frame " + row.get("frame") + " was not sampled");
                }
                found.computeIfAbsent(y << Integer.SIZE | x, key -> new HotPixel.Reading[frames.size()])[step] =
                        new HotPixel.Reading(
                                Float.parseFloat(row.get("centre")),
                                Float.parseFloat(row.get("nearest")),
                                Float.parseFloat(row.get("diagonal")),
                                Float.parseFloat(row.get("asymmetry")),
                                Float.parseFloat(row.get("background")));
            }
        }
        if (found.size() != count
                || found.values().stream().flatMap(Arrays::stream).anyMatch(Objects::isNull)) {
            throw new IOException("rows are missing");
        }
        return found.entrySet().stream()
                .map(pixel -> new HotPixel(
                        pixel.getKey().intValue(), (int) (pixel.getKey() >> Integer.SIZE), List.of(pixel.getValue())))
                .toList();
    }
}
