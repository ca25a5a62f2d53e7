package org.flatcorr.io.waffle;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.hot.HotPixel;
import org.flatcorr.result.section.hot.HotPixels;
import org.flatcorr.result.store.TableWriter;

/** The text files that solid-waffle writes for a configuration. */
public final class WaffleTables {
    private static final String SUMMARY = "_summary.txt";
    private static final String RAMPS = "_nl.txt";
    private static final String HOT = "_hot.txt";
    private static final String VISIBLE = "_visinfo.txt";
    private static final String COPY = "_config.txt";

    private final WaffleConfig config;
    private final byte[] original;

    /** Keeps the configuration file's bytes as they are now, since it may be edited while the run goes on. */
    public WaffleTables(WaffleConfig config) {
        this.config = config;
        try {
            original = Files.readAllBytes(config.file());
        } catch (IOException e) {
            throw new InputException(
                    "The configuration file " + config.file() + " cannot be read (" + e + "). Check its permissions.",
                    e);
        }
    }

    /** The files that {@link #write} makes. */
    public List<Path> files() {
        return Stream.concat(endings(), Stream.of(COPY))
                .map(ending -> Path.of(config.stem() + ending))
                .toList();
    }

    /** Throws an {@link InputException} if the files cannot be written. */
    public void checkWritable() {
        AtomicFolder.checkWritable(config.folder(), contents(), true);
    }

    /** Whether all the files are there, from this very configuration. */
    public boolean areWritten() {
        try {
            return files().stream().allMatch(Files::isRegularFile)
                    && Arrays.equals(original, Files.readAllBytes(Path.of(config.stem() + COPY)));
        } catch (IOException e) {
            return false;
        }
    }

    /** Writes all the files or none, in place of earlier ones, as solid-waffle does. There is a {@code visible} result if the configuration has that part. */
    public void write(Result result, Optional<Result> visible) {
        String prefix = config.prefix();
        AtomicFolder.write(config.folder(), contents(), true, staging -> {
            SummaryTable.write(config, result, staging.resolve(prefix + SUMMARY));
            writeRamps(result, staging.resolve(prefix + RAMPS));
            writeHotPixels(result, staging.resolve(prefix + HOT));
            if (visible.isPresent()) {
                Result ofKernel = config.visible().orElseThrow().copiesKernel() ? result : visible.get();
                VisibleTable.write(visible.get(), ofKernel, staging.resolve(prefix + VISIBLE));
            }
            Files.write(staging.resolve(prefix + COPY), original);
        });
    }

    /** The copy is not listed, so that it is replaced in one step: it may be the configuration file itself. */
    private FolderContents contents() {
        return FolderContents.named(
                config.prefix() + SUMMARY,
                endings().skip(1).map(ending -> config.prefix() + ending).toArray(String[]::new));
    }

    /** Those of the tables, the summary's first. */
    private Stream<String> endings() {
        return Stream.concat(Stream.of(SUMMARY, RAMPS, HOT), config.visible().map(run -> VISIBLE).stream());
    }

    /** Row, column, whether good, βg in ppm/DN, g, and the mean ramp from frame 1 to the last of TIME. */
    private void writeRamps(Result result, Path file) throws IOException {
        Grid grid = result.grid();
        double[] gain = result.column(Quantities.GAIN).values();
        double[] beta = result.column(Quantities.BETA).values();
        MeanRamp mean = result.section(MeanRamp.KIND).orElseThrow();
        double[][] ramps = mean.superPixels();
        int frames = config.options().get(AnalysisOptions.FRAMES).d();
        try (TableWriter out = new TableWriter(file)) {
            for (int i = 0; i < grid.count(); i++) {
                boolean good = result.superPixels().get(i).isGood();
                out.integer(grid.row(i), 3)
                        .put(' ')
                        .integer(grid.column(i), 3)
                        .put(' ')
                        .put(good ? '1' : '0');
                out.put(' ').fixed(good ? beta[i] * gain[i] : 0, 9, 6).put(' ').fixed(good ? gain[i] : 0, 9, 6);
                for (int frame = 1; frame <= frames; frame++) {
                    int place = frame - mean.firstFrame();
                    out.put(' ').fixed(good && place >= 0 ? ramps[i][place] : 0, 7, 1);
                }
                out.put('\n');
            }
        }
    }

    /** x, y, the flats' α there, and five numbers for each step. Empty without hot pixels, as solid-waffle's is. */
    private void writeHotPixels(Result result, Path file) throws IOException {
        HotPixels hot = result.section(HotPixels.KIND).orElse(new HotPixels(List.of(), List.of(), List.of()));
        List<Integer> frames = hot.frames();
        double[] alpha = result.column(Quantities.ALPHA).values();
        try (TableWriter out = new TableWriter(file)) {
            for (HotPixel pixel : hot.pixels()) {
                int cell = result.grid().indexAt(pixel.x(), pixel.y());
                out.integer(pixel.x(), 4).put(' ').integer(pixel.y(), 4).put(' ');
                out.fixed(result.superPixels().get(cell).isGood() ? alpha[cell] * Detector.PERCENT : 0, 8, 6);
                for (int i = 0; i < frames.size(); i++) {
                    if (config.isHotStep(frames.get(i), frames.get(frames.size() - 1))) {
                        HotPixel.Reading r = pixel.readings().get(i);
                        for (float value :
                                new float[] {r.centre(), r.nearest(), r.background(), r.asymmetry(), r.diagonal()}) {
                            out.put(' ').fixed(value, 8, 2);
                        }
                    }
                }
                out.put('\n');
            }
        }
    }
}
