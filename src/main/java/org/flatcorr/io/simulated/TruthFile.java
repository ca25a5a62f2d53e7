package org.flatcorr.io.simulated;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.base.Version;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.stars.GaussianStar;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.charge.Scene;
import org.flatcorr.simulate.settings.Exposure;

/** A simulation's {@code truth.json}: its settings, its exposures, its true values, and their maps if they vary. */
final class TruthFile {
    private static final int FORMAT_VERSION = 1;
    private static final MathContext DIGITS = new MathContext(12);
    private static final String AVERAGING = "Over the light-sensitive pixels: gain is 1/mean(1/gain), ipnl follows from"
            + " the mean IPC and kernels, and every other value is the plain mean.";

    private final Simulation simulation;
    private final List<Path> noiseCubes;
    private final Map<Quantity, Double> results;

    /** Works out the true values, so that a detector that has none is refused before anything is written. */
    TruthFile(Simulation simulation, List<Path> noiseCubes) {
        this.simulation = simulation;
        this.noiseCubes = noiseCubes;
        results = simulation.truth(simulation.geometry().whole());
    }

    void write(Path file) throws IOException {
        try (Writer text = Files.newBufferedWriter(file)) {
            JsonWriter json = new JsonWriter(text);
            json.setIndent("  ");
            json.beginObject();
            json.name("format_version").value(FORMAT_VERSION);
            json.name("program_version").value(Version.NUMBER);
            writeSettings(json);
            writeExposures(json);
            writeResults(json);
            writeRipplePhases(json);
            writeStars(json);
            if (simulation.varies()) {
                json.name("averaging").value(AVERAGING);
                writeMaps(json);
            }
            json.endObject().flush();
            text.write('\n');
        }
    }

    private void writeSettings(JsonWriter json) throws IOException {
        json.name("settings").beginObject();
        for (Setting setting : simulation.settings()) {
            json.name(setting.key()).value(setting.value());
        }
        if (!noiseCubes.isEmpty()) {
            json.name("noise_cube").beginArray();
            for (Path cube : noiseCubes) {
                json.value(cube.toAbsolutePath().toString());
            }
            json.endArray();
        }
        json.endObject();
    }

    private void writeExposures(JsonWriter json) throws IOException {
        json.name("exposures").beginArray();
        for (Exposure exposure : simulation.plan()) {
            String folder = exposure.isFlat() ? SimulationFolder.FLATS : SimulationFolder.DARKS;
            json.beginObject();
            json.name("file").value(folder + "/" + exposure.name() + ".fits");
            json.name("lamp").value(exposure.lamp());
            json.endObject();
        }
        json.endArray();
    }

    private void writeResults(JsonWriter json) throws IOException {
        json.name("results").beginObject();
        for (Map.Entry<Quantity, Double> entry : results.entrySet()) {
            json.name(entry.getKey().key()).beginObject();
            json.name("value").value(rounded(entry.getValue()));
            json.name("unit").value(entry.getKey().unit());
            json.endObject();
        }
        json.endObject();
    }

    private void writeRipplePhases(JsonWriter json) throws IOException {
        if (simulation.ripplePhases().isEmpty()) {
            return;
        }
        json.name("ripple_phases_degrees").beginArray();
        for (double phase : simulation.ripplePhases()) {
            json.value(rounded(Math.toDegrees(phase)));
        }
        json.endArray();
    }

    private void writeStars(JsonWriter json) throws IOException {
        Optional<Scene> scene = simulation.scene().filter(some -> !some.stars().isEmpty());
        if (scene.isEmpty()) {
            return;
        }
        json.name("stars").beginObject();
        json.name("charge_per_frame").value(rounded(scene.get().starFlux()));
        json.name("positions").beginArray();
        for (GaussianStar star : scene.get().stars()) {
            json.jsonValue(List.of(rounded(star.x()), rounded(star.y())).toString());
        }
        json.endArray().endObject();
    }

    /** Each quantity that differs between the default super-pixels, as a list of rows. */
    private void writeMaps(JsonWriter json) throws IOException {
        Region whole = simulation.geometry().whole();
        Grid grid = new Grid(whole, Tiling.pieces(whole.width()), Tiling.pieces(whole.height()));
        List<Map<Quantity, Double>> cells = new ArrayList<>();
        for (int i = 0; i < grid.count(); i++) {
            boolean isLit =
                    grid.cell(i).intersect(simulation.geometry().active()).area() > 0;
            cells.add(isLit ? simulation.truth(grid.cell(i)) : Map.of());
        }
        json.name("maps").beginObject();
        json.name("columns").value(grid.columns());
        json.name("rows").value(grid.rows());
        json.name("values").beginObject();
        for (Quantity quantity : results.keySet()) {
            Double[] map = cells.stream()
                    .map(cell -> cell.isEmpty() ? null : rounded(cell.get(quantity)))
                    .toArray(Double[]::new);
            if (differs(map, results.get(quantity))) {
                json.name(quantity.key()).beginArray();
                for (int start = 0; start < map.length; start += grid.columns()) {
                    json.jsonValue(Arrays.toString(Arrays.copyOfRange(map, start, start + grid.columns())));
                }
                json.endArray();
            }
        }
        json.endObject().endObject();
    }

    /** Whether a map departs from its mean by more than the rounding in a sum over all pixels. */
    private static boolean differs(Double[] map, double mean) {
        return Arrays.stream(map).anyMatch(value -> value != null && Math.abs(value - mean) > 1e-7 * Math.abs(mean));
    }

    private static double rounded(double value) {
        return new BigDecimal(value, DIGITS).doubleValue();
    }
}
