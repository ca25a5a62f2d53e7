package org.flatcorr.io.simulated;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.simulate.Integration;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.Exposure;

/** The files of a simulation: {@code flats/}, {@code darks/} and {@code truth.json}. */
public final class SimulationFolder {
    public static final String FLATS = "flats";
    public static final String DARKS = "darks";
    public static final String TRUTH = "truth.json";

    private static final int PIECE = 1 << 17;
    private static final FolderContents FLAT_FILES = FolderContents.matching("flat_001.fits", "flat_\\d{3}\\.fits");
    private static final FolderContents DARK_FILES = FolderContents.matching("dark_001.fits", "dark_\\d{3}\\.fits");

    private final Simulation simulation;
    private final List<Path> noiseCubes;
    private final Progress progress;
    private final List<Exposure> plan;
    private final int totalFrames;
    private int framesDone;

    /** The files of one simulation; {@code noiseCubes} names its noise cubes, for the record. */
    public SimulationFolder(Simulation simulation, List<Path> noiseCubes, Progress progress) {
        this.simulation = simulation;
        this.noiseCubes = noiseCubes;
        this.progress = progress;
        plan = simulation.plan();
        totalFrames = plan.stream().mapToInt(e -> e.pattern().frames()).sum();
    }

    /** The size of all the ramps' pixels. */
    public long bytes() {
        return 2 * simulation.geometry().whole().area() * totalFrames;
    }

    /** Simulates and writes. An earlier simulation in the folder stays as it is until every new ramp is complete. */
    public void write(Path folder, boolean overwrite) {
        TruthFile truthFile = new TruthFile(simulation, noiseCubes);
        FolderContents truth = FolderContents.named(TRUTH);
        AtomicFolder.checkWritable(folder, truth, overwrite);
        try {
            checkNoRealRamps(folder);
            checkRoom(folder);
            replace(
                    folder.resolve(FLATS),
                    true,
                    () -> replace(folder.resolve(DARKS), false, () -> Files.deleteIfExists(folder.resolve(TRUTH))));
        } catch (IOException e) {
            throw new UncheckedIOException("Could not write to " + folder + ": " + e + ". Choose another folder.", e);
        }
        AtomicFolder.write(folder, truth, overwrite, staging -> truthFile.write(staging.resolve(TRUTH)));
    }

    private interface FileStep {
        void run() throws IOException;
    }

    /** Makes the flats or the darks, runs {@code first}, and only then puts them in place of the earlier ones. */
    private void replace(Path folder, boolean flats, FileStep first) throws IOException {
        List<Exposure> exposures =
                plan.stream().filter(e -> e.isFlat() == flats).toList();
        FolderContents contents = flats ? FLAT_FILES : DARK_FILES;
        if (exposures.isEmpty()) {
            first.run();
            for (Path earlier : ramps(folder, contents)) {
                Files.delete(earlier);
            }
            return;
        }
        AtomicFolder.write(folder, contents, true, staging -> {
            for (Exposure exposure : exposures) {
                writeRamp(staging.resolve(exposure.name() + ".fits"), exposure);
            }
            first.run();
        });
    }

    private static void checkNoRealRamps(Path folder) throws IOException {
        for (String name : List.of(FLATS, DARKS)) {
            FolderContents contents = name.equals(FLATS) ? FLAT_FILES : DARK_FILES;
            for (Path file : ramps(folder.resolve(name), contents)) {
                if (!Files.isRegularFile(file) || !SimulatedHeader.isOnFile(file)) {
                    throw new InputException("The output folder holds " + file
                            + ", which is not a simulated ramp and would be replaced. Choose another folder.");
                }
            }
            AtomicFolder.checkWritable(folder.resolve(name), contents, true);
        }
    }

    private static List<Path> ramps(Path folder, FolderContents contents) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> contents.names().test(file.getFileName().toString()))
                    .toList();
        }
    }

    private void checkRoom(Path folder) throws IOException {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing)) {
            existing = existing.getParent();
        }
        long free = Files.getFileStore(existing).getUsableSpace();
        if (free > 0 && free < bytes()) {
            throw new InputException(Text.format(
                    "The simulation needs %s, but %s has %s free. Choose another folder, or a smaller size,"
                            + " fewer frames or fewer exposures.",
                    size(bytes()), existing, size(free)));
        }
    }

    private static String size(long bytes) {
        return bytes < 1e9 ? Text.format("%.1f MB", bytes / 1e6) : Text.format("%.1f GB", bytes / 1e9);
    }

    private void writeRamp(Path file, Exposure exposure) throws IOException {
        Geometry geometry = simulation.geometry();
        short[] frame = new short[geometry.width() * geometry.height()];
        short[] piece = new short[PIECE];
        int frames = exposure.pattern().frames();
        try (Workers workers = simulation.workers(progress);
                FitsWriter writer = new FitsWriter(file)) {
            Integration integration = simulation.start(exposure, workers);
            writer.begin(
                    16,
                    SimulatedHeader.of(simulation, exposure, noiseCubes),
                    geometry.width(),
                    geometry.height(),
                    frames);
            for (int i = 0; i < frames; i++) {
                integration.nextFrame(frame);
                for (int start = 0; start < frame.length; start += PIECE) {
                    int count = Math.min(PIECE, frame.length - start);
                    System.arraycopy(frame, start, piece, 0, count);
                    subtractZero(piece);
                    writer.write(piece, count);
                }
                progress.report("Simulating", (double) ++framesDone / totalFrames);
            }
        }
    }

    /** From unsigned values to what FITS stores with BZERO = 32768. */
    private static void subtractZero(short[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = (short) (values[i] ^ Short.MIN_VALUE);
        }
    }
}
