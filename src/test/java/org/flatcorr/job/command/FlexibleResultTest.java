package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.Fitsverify;
import org.flatcorr.Shell;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.section.LampLevels;
import org.flatcorr.result.section.MapSharing;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A result with a flexible curve and two lamp levels, as it is stored, shown, combined and exported. */
class FlexibleResultTest {
    private static final String DETECTOR =
            "size=256 frames=30 charge-per-frame=2800 levels=1,0.3 flats=2 darks=2 converter-ripple=20,16000 ripple-phase-spread=0";

    @TempDir
    static Path folder;

    private static Result stored(String name, int seed, OptionValues options) {
        Result result = Characterization.run(
                Simulation.of(SimulationOptions.parse(DETECTOR + " seed=" + seed))
                        .exposures(Progress.SILENT),
                options,
                Progress.SILENT);
        ResultFolder.write(result, folder.resolve(name), false, "", Progress.SILENT);
        return result;
    }

    private static ResponseCurve curve(String name) {
        return ResultFolder.read(folder.resolve(name))
                .section(ResponseCurve.KIND)
                .orElseThrow();
    }

    @BeforeAll
    static void characterize() {
        stored("one", 1, OptionValues.NONE);
        stored("two", 2, OptionValues.NONE);
    }

    @Test
    void theSectionsComeBackToTheBit() throws Exception {
        Result written = stored("three", 3, OptionValues.NONE);
        Result read = ResultFolder.read(folder.resolve("three"));
        Gson gson = new GsonBuilder().serializeSpecialFloatingPointValues().create();
        for (SectionKind<?> kind : List.of(ResponseCurve.KIND, LampLevels.KIND)) {
            assertEquals(
                    gson.toJson(written.section(kind).orElseThrow()),
                    gson.toJson(read.section(kind).orElseThrow()));
        }
        assertEquals(
                written.section(MapSharing.KIND).orElseThrow(),
                read.section(MapSharing.KIND).orElseThrow());
        assertTrue(curve("three").flexible());
        Fitsverify.check(folder.resolve("three/response.fits"));
    }

    @Test
    void aCombinationHasTheMeanCurveAndEveryLevel() throws IOException {
        Shell.ok("combine", folder.resolve("one"), folder.resolve("two"), "--out", folder.resolve("both"));
        Estimate one = curve("one").electrons().get(64);
        Estimate two = curve("two").electrons().get(64);
        Estimate both = curve("both").electrons().get(64);
        assertEquals((one.value() + two.value()) / 2, both.value(), both.error() / 4);
        assertEquals(Math.hypot(one.error(), two.error()) / 2, both.error(), both.error() / 10);
        assertEquals(
                4,
                ResultFolder.read(folder.resolve("both"))
                        .section(LampLevels.KIND)
                        .orElseThrow()
                        .rows()
                        .size());
        assertTrue(Files.readString(folder.resolve("both/report.html")).contains("Local gain"));
    }

    @Test
    void aHeldValueIsNotAveragedWithAMeasuredOne() {
        stored("held", 4, OptionValues.NONE.withText(AnalysisOptions.FIX, "sum_a=0"));
        Shell shell =
                Shell.run("combine", folder.resolve("one"), folder.resolve("held"), "--out", folder.resolve("no"));
        assertEquals(2, shell.status());
        assertTrue(shell.err().contains("differ in fix"), shell.err());
    }

    @Test
    void theExportedTableTurnsTrueSignalsIntoCharge() throws IOException {
        Shell.ok("export", folder.resolve("one"), "--out", folder.resolve("calibration"));
        Simulation truth = Simulation.of(SimulationOptions.parse(DETECTOR + " seed=1"));
        List<String> lines = Files.readAllLines(folder.resolve("calibration/response_curve.csv"));
        assertEquals("measured_dn,linear_dn,electrons,electrons_error,gain,gain_error", lines.get(0));
        assertEquals(1 + curve("one").signal().length, lines.size());
        for (String line : lines.subList(1, lines.size())) {
            double[] row = Stream.of(line.split(",", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertEquals(row[0], truth.signal(row[2], 99, 99), 4 * row[3] / row[4] + 1e-9, line);
        }
    }
}
