package org.flatcorr.job.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.model.Lag;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.KernelParts;
import org.flatcorr.result.Result;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.reset.FlatsComparison;
import org.flatcorr.result.section.reset.ResetSections;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command on simulated files, alone and with a result of flats. */
class SinglePixelResetJobTest {
    private static final String DETECTOR =
            "--size 256 --darks 0 --fast-axis y --polarity descending --trailing-slow 0.1";
    private static final String FLATS = " --flats 3 --frames 12 --charge-per-frame 5000";
    private static final double GROWTH = 0.3;

    @TempDir
    static Path folder;

    private static Result plainFlats;
    private static Result result;

    /** The two sets of flats share their photons, so the trailing's effect shows without their noise. */
    @BeforeAll
    static void measure() {
        String growth = " --trailing-growth " + GROWTH;
        plainFlats = ResultFolder.read(characterize("plain", DETECTOR + FLATS));
        characterize("trailing", DETECTOR + FLATS + growth);
        simulate("resets", DETECTOR + growth + " --flats 1 --reset-grid 8,8,3,1 --reset-signal 10000,25000,45000");
        result = run("resets", "compared", "--flats-result", folder.resolve("trailing-result"));
    }

    @Test
    void theFlatsResponseLinearizesTheSignals() {
        Estimate alongLines = result.estimate(ResetQuantities.ALPHA_V);
        assertEquals(1.69, alongLines.value(), 4 * alongLines.total());
        assertTrue(alongLines.total() < 0.002 && alongLines.systematic() > 0, alongLines.toString());
        assertEquals(0, result.estimate(ResetQuantities.ALPHA_DIFF).pull(0), 3);
        assertTrue(result.column(ResetQuantities.ALPHA_DIFF).hasMap());
        assertEquals(List.of(), result.warnings());

        Result raw = run("resets", "raw");
        assertTrue(raw.estimate(ResetQuantities.ALPHA_V).value() > 1.71);
        assertEquals(Polarity.DESCENDING, raw.provenance().flats().get(0).polarity());
        String warning = raw.warnings().get(0);
        assertTrue(warning.contains("not linearized") && warning.contains("spr_alpha_slope"), warning);
    }

    @Test
    void theFlatsResultIsNotReplaced() {
        Path flats = folder.resolve("plain-result");
        for (Path given : List.of(flats, flats.resolve("summary.json"))) {
            Shell shell = Shell.run(
                    "single-pixel-reset",
                    folder.resolve("resets/flats"),
                    "--flats-result",
                    given,
                    "--out",
                    flats,
                    "--overwrite");
            assertTrue(shell.status() != 0 && shell.err().contains("would replace the flats' result"), shell.err());
        }
        assertEquals(Study.CHARACTERIZE, ResultFolder.read(flats).provenance().study());
    }

    /** Resets whose own files say that lines run along x. */
    @Test
    void eachPartOfTheLayoutIsTheFlatsUnlessItIsGiven() {
        simulate("across", "--size 256 --flats 1 --darks 0 --reset-grid 8,8 --polarity descending");
        Path flats = folder.resolve("plain-result");
        Geometry known = plainFlats.provenance().geometry();
        assertEquals(
                Geometry.of(256, 256, 4, Geometry.Axis.Y, 4),
                run("across", "channels", "--flats-result", flats, "--channels", 4)
                        .provenance()
                        .geometry());
        assertEquals(
                Geometry.of(256, 256, 8, Geometry.Axis.Y, known.channels()),
                run("across", "border", "--flats-result", flats, "--border", 8)
                        .provenance()
                        .geometry());
    }

    /** The correction is of first order, and good to a few per cent of itself. */
    @Test
    void theTrailingIsTakenOutOfTheKernel() {
        assertEquals(0, result.estimate(ResetQuantities.TRAILING_GROWTH).pull(GROWTH), 4);
        double plain = plainFlats.section(KernelParts.KIND).orElseThrow().lags().stream()
                .filter(part -> part.lag().equals(new Lag(1, 0)))
                .mapToDouble(part -> part.odd().value())
                .sum();
        List<FlatsComparison.FlatsValue> corrected =
                result.section(FlatsComparison.KIND).orElseThrow().corrected();
        assertTrue(corrected.get(0).flats().value() < plain - GROWTH / 2);
        assertEquals(plain, result.estimate(ResetQuantities.BFE_ODD).value(), 0.05 * GROWTH / 2);
        assertEquals(
                plainFlats.estimate(Quantities.NLIPC_H).value(),
                corrected.get(1).resets().value(),
                0.05 * GROWTH / 2);
    }

    @Test
    void aStepThatTakesChargeAwayIsLinearizedWithAWarning() {
        simulate("negative", DETECTOR + " --flats 1 --reset-grid 8,8 --reset-signal -15000");
        Result negative = run("negative", "negative-result", "--flats-result", folder.resolve("plain-result"));
        assertEquals(
                0, negative.estimate(ResetQuantities.ALPHA_V).withTotalError().pull(1.69), 4);
        assertTrue(negative.estimate(ResetQuantities.SIGNAL).value() < 0);
        assertTrue(
                negative.warnings().get(0).contains("extrapolation"),
                negative.warnings().toString());
        assertTrue(negative.find(ResetQuantities.BFE_ODD).isEmpty());
    }

    @Test
    void everySectionComesBackWhole() {
        OptionValues values = OptionValues.NONE
                .with(SinglePixelResetJob.FILES, folder.resolve("resets/flats").toString())
                .with(SinglePixelResetJob.FLATS_RESULT, folder.resolve("trailing-result"));
        Result fresh = new SinglePixelResetJob().analyse(values, new Host() {
            @Override
            public void warn(String message) {}

            @Override
            public void report(String stage, double fraction) {}
        });
        assertEquals(Study.SINGLE_PIXEL_RESET, result.provenance().study());
        for (SectionKind<?> kind : ResetSections.KINDS) {
            assertEquals(fresh.section(kind).orElseThrow(), result.section(kind).orElseThrow());
        }
    }

    /** Over half of these pixels change by over 50 DN, which in a flat would be light. */
    @Test
    void aLopsidedKernelOnADenseGridComesBack() {
        simulate(
                "dense",
                "--size 120x96 --flats 1 --darks 0 --beta 0 --hxrg-noise --reset-grid 4,4,1,0 --reset-signal -15000"
                        + " --ipc-kernel 0.9,1.2,1.0/1.5,0,1.8/1.1,1.4,0.8");
        Result dense = run("dense", "dense-result");
        double[] truth = {0.9, 1.2, 1.0, 1.5, 90.3, 1.8, 1.1, 1.4, 0.8};
        for (int i = 0; i < truth.length; i++) {
            assertEquals(0, dense.estimate(ResetQuantities.KERNEL.get(i)).pull(truth[i]), 4);
        }
        try (Exposures opened = RampFiles.openUnlit(
                List.of(folder.resolve("dense/flats").toString()),
                OptionValues.NONE,
                ForeignOpener.NONE,
                Progress.SILENT)) {
            assertEquals(Polarity.ASCENDING, opened.flats().get(0).polarity());
        }
    }

    @Test
    void badInputIsRefusedWithItsCause() {
        simulate("small", "--size 64 --flats 1 --darks 0 --reset-grid 8,8");
        Path small = folder.resolve("small/flats");
        assertRefused("array of 256x256 pixels", small, "--flats-result", folder.resolve("plain-result"));
        assertRefused("was written by single-pixel-reset", small, "--flats-result", folder.resolve("compared"));
        assertRefused("The sizes differ", small, folder.resolve("resets/flats"));
        assertRefused("shows no grid of reset pixels", folder.resolve("plain/flats"));
    }

    private static void assertRefused(String words, Object... arguments) {
        Path out = folder.resolve("refused");
        Shell shell = Shell.run(Stream.concat(Stream.of("single-pixel-reset", "--out", out), Stream.of(arguments))
                .toArray());
        assertTrue(shell.status() != 0 && shell.err().contains(words), shell.err());
        assertTrue(Files.notExists(out));
    }

    private static void simulate(String name, String options) {
        Shell.ok(Stream.concat(
                        Stream.of("simulate", "--out", folder.resolve(name)),
                        Pattern.compile(" ").splitAsStream(options))
                .toArray());
    }

    private static Path characterize(String name, String options) {
        simulate(name, options);
        Path out = folder.resolve(name + "-result");
        Shell.ok("characterize", "--flats", folder.resolve(name + "/flats"), "--out", out);
        return out;
    }

    private static Result run(String files, String out, Object... options) {
        Shell.ok(Stream.concat(
                        Stream.of("single-pixel-reset", folder.resolve(files + "/flats"), "--out", folder.resolve(out)),
                        Stream.of(options))
                .toArray());
        return ResultFolder.read(folder.resolve(out));
    }
}
