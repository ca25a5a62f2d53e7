package org.flatcorr.job.lab;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.Shell;
import org.flatcorr.TextTable;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.PairKernel;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.report.Report;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.diffusion.PairFit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiffusionJobTest {
    private static final Host HOST = new Host() {
        @Override
        public void report(String stage, double fraction) {}

        @Override
        public void warn(String message) {}
    };

    @TempDir
    static Path folder;

    @BeforeAll
    static void simulate() {
        simulate("ir", 128, "--seed", 1);
        simulate("vis", 128, "--seed", 2, "--quantum-yield", 20, "--diffusion", "0.15,0.07,0.05");
        characterize("ir", "held");
    }

    private static void simulate(String name, int size, Object... more) {
        Stream<Object> common = Stream.of(
                "simulate", "--out", folder.resolve(name), "--size", size, "--frames", 12, "--flats", 4, "--darks", 2);
        Shell.ok(Stream.concat(common, Stream.of(more)).toArray());
    }

    private static void characterize(String data, String out, Object... more) {
        Stream<Object> common =
                Stream.of("characterize", "--flats", flats(data), "--darks", darks(data), "--out", folder.resolve(out));
        Shell.ok(Stream.concat(common, Stream.of(more)).toArray());
    }

    private static Path flats(String data) {
        return folder.resolve(data).resolve("flats");
    }

    private static Path darks(String data) {
        return folder.resolve(data).resolve("darks");
    }

    private static OptionValues values(String infrared, Path flats, Path darks) {
        return OptionValues.NONE
                .with(DiffusionJob.INFRARED, folder.resolve(infrared))
                .with(ReadOptions.FLATS, flats.toString())
                .with(ReadOptions.DARKS, darks.toString());
    }

    private static String refusal(OptionValues values) {
        return assertThrows(InputException.class, () -> new DiffusionJob().analyse(values, HOST))
                .getMessage();
    }

    @Test
    void theFolderComesBackWhole() throws IOException {
        Path out = folder.resolve("out");
        Result made = new DiffusionJob()
                .run(values("held", flats("vis"), darks("vis")).with(OutputOptions.OUT, out), HOST);
        Result read = ResultFolder.read(out, Study.DIFFUSION);
        assertEquals(0, read.estimate(DiffusionQuantities.QUANTUM_YIELD).pull(20), 3);
        assertEquals(made.estimate(DiffusionQuantities.XY), read.estimate(DiffusionQuantities.XY));
        assertArrayEquals(
                made.section(PairFit.KIND).orElseThrow().separations(),
                read.section(PairFit.KIND).orElseThrow().separations());
        String report = Files.readString(out.resolve(ResultFolder.REPORT));
        assertTrue(report.contains("Diffusion ellipse") && report.contains("Against the infrared"));
        assertEquals(report, Report.html(read));
        assertTrue(refusal(values("out", flats("vis"), darks("vis"))).contains("was written by diffusion"));
    }

    @Test
    void theLayoutThatTheInfraredFlatsWereGivenHolds() {
        characterize("ir", "turned", "--fast-axis", "y", "--channels", 2, "--border", 6);
        OptionValues values = values("turned", flats("vis"), darks("vis")).with(ReadOptions.BORDER, 5);
        assertEquals(
                Geometry.of(128, 128, 5, Geometry.Axis.Y, 2),
                new DiffusionJob().analyse(values, HOST).provenance().geometry());
    }

    @Test
    void whatCannotServeIsRefusedWithItsCause() throws IOException {
        simulate("small", 64);
        String size = refusal(values("held", flats("small"), darks("small")));
        assertTrue(size.contains("128x128 pixels") && size.contains("has 64x64") && size.contains("--infrared"), size);

        characterize("ir", "basic", "--fit", "basic");
        assertTrue(refusal(values("basic", flats("vis"), darks("vis"))).contains("--fit ramp"));

        OptionValues onItself =
                values("held", flats("vis"), darks("vis")).with(OutputOptions.OUT, folder.resolve("held"));
        assertTrue(refusal(onItself).contains("would replace the infrared result"));
        try (Stream<Path> files = Files.list(flats("vis"))) {
            String one = refusal(values("held", files.findFirst().orElseThrow(), darks("vis")));
            assertTrue(one.contains("two"), one);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void runWritesSolidWafflesVisibleTable(boolean copy) throws IOException {
        String text = "LIGHT:\n ir/flats\nDARK:\n ir/darks\nVISLIGHT:\n vis/flats\nVISDARK:\n vis/darks\nNBIN: 2 1\n"
                + "TIME: 2 6 7 12\nVISTIME: 1 11 1 3\nMASK: 1 0\nOUTPUT: sca\n" + (copy ? "COPYIRBFE\n" : "");
        Path out = folder.resolve("run");
        Shell.ok("run", Files.writeString(folder.resolve("vis.cfg"), text), "--out", out);
        Result result = ResultFolder.read(out.resolve("sca_flatcorr_visible"), Study.DIFFUSION);
        assertEquals(Optional.of("1,11"), result.provenance().setting("range"));
        double[][] table = TextTable.read(out.resolve("sca_visinfo.txt"));
        assertArrayEquals(new double[56], table[1]);

        double[] row = table[0];
        double[] truth = {0.2, 0.15, 0.05, 0.07, 1460.39};
        List<Quantity> order = List.of(
                DiffusionQuantities.QUANTUM_YIELD,
                DiffusionQuantities.XX,
                DiffusionQuantities.XY,
                DiffusionQuantities.YY,
                Quantities.CHARGE_PER_FRAME);
        for (int i = 0; i < truth.length; i++) {
            assertEquals(
                    truth[i], row[50 + i], 3 * result.estimate(order.get(i)).error() * (i == 0 ? 0.01 : 1));
        }
        // Φ has dx changing fastest. Its outer values are the ellipse's, which is longest towards (2,1).
        Kernel pairs = Kernel.measured(row, 25);
        for (Lag lag : Lag.within(1)) {
            Column measured = result.column(DiffusionQuantities.PAIRS.get(PairKernel.placeOf(lag)));
            assertEquals(0.01 * measured.values()[0], pairs.at(lag), 1e-8);
        }
        assertTrue(pairs.at(2, 0) > pairs.at(0, 2) && pairs.at(2, 1) > pairs.at(-2, 1));
        double[] ofInfrared = Arrays.copyOfRange(TextTable.read(out.resolve("sca_summary.txt"))[0], 13, 38);
        assertEquals(copy, Arrays.equals(ofInfrared, Arrays.copyOf(row, 25)));
        if (!copy) {
            assertEquals(1e-6 * result.column(Quantities.IPNL.at(1, 0)).values()[0], row[13], 1e-12);
        }
    }
}
