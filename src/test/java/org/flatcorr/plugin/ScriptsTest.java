package org.flatcorr.plugin;

import static org.flatcorr.plugin.Script.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.view.Views;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.api.Request;
import org.flatcorr.api.Results;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.job.lab.StudyJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.plugin.lab.CorrectRamps;
import org.flatcorr.plugin.lab.MeasureNoise;
import org.flatcorr.plugin.lab.StudyCommand;
import org.flatcorr.result.Fit;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.plugin.Parameter;

/** What a script can give a command and get from it: images, selections on them, and the result of an earlier stage. */
class ScriptsTest {
    private static Bench bench;
    private static List<LikeDataset> flats;
    private static List<LikeDataset> darks;
    private Path out;

    @BeforeAll
    static void simulate(@TempDir Path root) {
        bench = Bench.in(root);
        flats = Bench.datasets(bench.flats());
        darks = Bench.datasets(bench.darks());
    }

    @BeforeEach
    void chooseFolder(@TempDir Path folder) {
        out = folder.resolve("out");
    }

    private Map<String, Object> basic(Object flatInput, Object... more) {
        return Script.run(new BasicCharacterization(), inputs(flatInput, more));
    }

    private Object[] inputs(Object flatInput, Object... more) {
        return Stream.concat(Stream.of("flats", flatInput, "darks", darks, "out", out), Stream.of(more))
                .toArray();
    }

    private Path next(JobCommand command, Object earlier, Object... more) {
        Path folder = out.resolveSibling(command.getClass().getSimpleName());
        Script.run(
                command,
                Stream.concat(Stream.of("result", earlier, "out", folder), Stream.of(more))
                        .toArray());
        return folder;
    }

    private static void assertNumbersOf(String shellOptions, Path folder) throws IOException {
        Bench.assertSameNumbers(bench.shell("characterize", shellOptions), folder);
    }

    private static List<ImagePlus> stacks(Roi... selections) {
        List<ImagePlus> stacks = flats.stream().map(LikeDataset::toImagePlus).toList();
        IntStream.range(0, selections.length).forEach(i -> stacks.get(i + 1).setRoi(selections[i]));
        return stacks;
    }

    private static String setting(Path folder, String key) {
        return ResultFolder.read(folder).provenance().setting(key).orElse("none");
    }

    @Test
    void aDatasetIsAnalysedAndNotTheFileOfItsName() throws IOException {
        String dark = bench.darks().resolve("dark_001.fits").toString();
        basic(flats.stream()
                .map(flat -> new LikeDataset(flat, dark, List.of("X", "Y", "Z")))
                .toList());
        assertNumbersOf("--fit basic", out);
    }

    @Test
    void axesAreTakenByTheirLabelsAndFramesByTheirLight() throws IOException {
        RandomAccessibleInterval<UnsignedShortType> all = Views.permute(Views.stack(flats), 0, 3);
        basic(new LikeDataset(Views.translate(all, 5, -3, 2, 7), "all", List.of("Time", "Y", "Channel", "X")));
        assertNumbersOf("--fit basic", out);
    }

    @Test
    void aHyperstackMayCountRampsFirst() throws IOException {
        List<ImagePlus> stacks = stacks();
        ImageStack planes = new ImageStack(136, 136);
        for (int frame = 1; frame <= 22; frame++) {
            for (ImagePlus stack : stacks) {
                planes.addSlice(stack.getStack().getProcessor(frame));
            }
        }
        ImagePlus hyperstack = new ImagePlus("flats", planes);
        hyperstack.setDimensions(3, 1, 22);
        basic(hyperstack);
        assertNumbersOf("--fit basic", out);
    }

    @Test
    void anObjectThatIsNoInputIsNotTurnedIntoText() {
        assertRefused("flats is given an object", new BasicCharacterization(), "flats", new ResultsTable());
        assertRefused("name is given an object", new BasicCharacterization(), "name", flats.get(0));
        assertRefused("result is given an object", new OpenResults(), "result", flats.get(0));
        assertRefused("image:flats holds colours", new BasicCharacterization(), "flats", ArrayImgs.argbs(9, 9, 9));
    }

    @Test
    void theStagesChainOnImagesAndEachGivesItsOwnOutputs() throws IOException {
        Map<String, Object> basic = basic(flats, "grid", "2x1", "name", "SCA; 7");
        Map<String, Object> kernel =
                Script.run(new MeasureIpnlKernel(), "result", basic.get("results"), "out", out, "overwrite", true);
        assertNumbersOf("--fit advanced --grid 2x1", out);
        Map<String, Object> advanced =
                Script.run(new AdvancedCharacterization(), "result", kernel.get("results"), "out", out.resolve("a"));
        Path tests = next(new CompareMechanisms(), advanced.get("results"));
        assertNumbersOf("--fit advanced --grid 2x1 --tests", tests);
        assertEquals("SCA; 7", ResultFolder.read(tests).provenance().detector());

        Results results = (Results) advanced.get("results");
        assertEquals(out.resolve("a").toFile(), advanced.get("folder"));
        assertEquals(
                (float) results.get("gain", 1, 0).value(),
                ((ImagePlus) advanced.get("maps")).getProcessor().getf(1, 0));
        assertEquals(
                results.get("gain", 1, 0).value(), ((ResultsTable) advanced.get("superpixels")).getValue("gain", 1));
        assertEquals(
                (float) results.get("ipnl_0_0").value(),
                ((ImagePlus) kernel.get("kernel")).getProcessor().getf(2, 2));
        assertEquals("gain", ((ResultsTable) advanced.get("table")).getStringValue("key", 0));
        assertTrue(((ResultsTable) kernel.get("table")).getStringValue("key", 0).startsWith("ipnl"));

        // The kernel stage has since replaced the basic one in their folder.
        Map<String, Object> reopened = Script.run(new OpenResults(), "result", basic.get("results"));
        assertEquals(basic.get("summary"), reopened.get("summary"));
        Map<String, Object> export =
                Script.run(new ExportCalibration(), "result", results, "out", out.resolve("calibration"));
        assertTrue(((List<?>) export.get("files"))
                .contains(out.resolve("calibration/gain.fits").toFile()));
    }

    @Test
    void whatIsGivenWinsAndWhatTheFitDoesNotReadIsDropped() throws IOException {
        Script.run(
                new AdvancedCharacterization(),
                "flats",
                bench.flats(),
                "darks",
                bench.darks(),
                "out",
                out,
                "grid",
                "2x1",
                "roi",
                "0,0,100,100",
                "mu",
                4,
                "model",
                "all-order");
        Path again = next(new BasicCharacterization(), out, "grid", "1x1", "roi", "default");
        assertNumbersOf("--fit basic", again);
        assertEquals(
                ResultFolder.read(bench.shell("characterize", "--fit basic")).warnings(),
                ResultFolder.read(again).warnings());
    }

    @Test
    void aResultOfTheShellOrOfJavaIsAStageToo() throws IOException {
        assertNumbersOf(
                "--fit advanced --grid 2x1",
                next(new MeasureIpnlKernel(), bench.shell("characterize", "--fit basic --grid 2x1")));
        Results java = Request.ofImages(List.of(Views.stack(flats)), darks)
                .with("fit", "basic")
                .with("grid", "2x1")
                .run();
        assertNumbersOf("--fit advanced --grid 2x1", next(new AdvancedCharacterization(), java));
    }

    @Test
    void inheritedImagesThatHaveChangedAreRefused() {
        List<ImagePlus> stacks = stacks();
        Object earlier = basic(stacks).get("results");
        stacks.get(0).getStack().getProcessor(3).add(1);
        Path later = out.resolveSibling("later");
        assertRefused("no longer the exposures", new MeasureIpnlKernel(), "result", earlier, "out", later);
        assertFalse(Files.exists(later));
        assertRefused("No open image has the title", new MeasureIpnlKernel(), "result", out, "out", later);
    }

    @Test
    void aRectangleSetsTheRegion() throws IOException {
        basic(stacks(new Roi(20, 30, 100, 200)));
        assertNumbersOf("--fit basic --roi 20,30,100,106", out);
    }

    @Test
    void aGivenRegionWinsOverARectangleInLaterStagesToo() {
        Object earlier =
                basic(stacks(new Roi(20, 30, 100, 90)), "roi", "0,0,64,64").get("results");
        assertEquals("0,0,64,64", setting(out, "roi"));
        assertEquals("0,0,64,64", setting(next(new MeasureIpnlKernel(), earlier), "roi"));
    }

    @Test
    void anotherCommandsResultKeepsTheWarningsOfTheHost() {
        List<ImagePlus> stacks = darks.stream().map(LikeDataset::toImagePlus).toList();
        stacks.get(0).setRoi(new OvalRoi(30, 40, 40, 24));
        Script.run(new MeasureNoise(), "darks", stacks, "out", out, "range", "1,6");
        assertTrue(Results.open(out).warnings().get(0).contains("does not use the oval"));
    }

    @Test
    void theCurrentImageIsCorrectedWhateverItsTitleAndOnlyOnce() {
        Object[] inputs = {"calibration", bench.shell("characterize", "--fit basic"), "steps", "linearity"};
        ImagePlus raw = flats.get(0).toImagePlus();
        raw.setTitle("night 1; field 2");
        try {
            WindowManager.setTempCurrentImage(raw);
            Map<String, Object> outputs = Script.run(new CorrectRamps(), inputs);
            ImagePlus corrected = (ImagePlus) ((List<?>) outputs.get("images")).get(0);
            assertEquals(raw.getStackSize(), corrected.getStackSize());
            WindowManager.setTempCurrentImage(corrected);
            Script.assertRefused("is corrected already", new CorrectRamps(), inputs);
        } finally {
            WindowManager.setTempCurrentImage(null);
        }
    }

    @Test
    void anotherShapeIsAMaskOnlyOnRequestAndAddsToTheGivenOne() throws IOException {
        Roi oval = new OvalRoi(30, 40, 40, 24);
        String log = (String) basic(stacks(oval)).get("log");
        assertTrue(log.contains("does not use the oval selection on \"flat_002.fits\""), log);
        assertTrue(Results.open(out).warnings().get(0).contains("does not use the oval"));
        assertNumbersOf("--fit basic", out);
        long all = ResultFolder.read(out).superPixels().get(0).goodPixels();

        ImagePlus given = IJ.createImage("given", "8-bit black", 136, 136, 1);
        given.getProcessor().set(100, 110, 1);
        basic(stacks(oval), "selection", "outside", "bad_pixels", given, "overwrite", true);
        assertEquals(
                all - oval.getContainedPoints().length - 1,
                ResultFolder.read(out).superPixels().get(0).goodPixels());
        Path mask = Path.of(setting(out, "bad_pixels"));
        assertEquals(out, mask.getParent());
        ImageProcessor written = IJ.openImage(mask.toString()).getProcessor();
        assertEquals(List.of(255, 0, 255), List.of(written.get(65, 52), written.get(52, 68), written.get(100, 110)));
    }

    @Test
    void theInsideOfAShapeIsARegionAndAMask() {
        Roi oval = new OvalRoi(10, 20, 100, 90);
        basic(stacks(oval), "selection", "inside");
        assertEquals("10,20,100,90", setting(out, "roi"));
        assertEquals(
                oval.getContainedPoints().length,
                ResultFolder.read(out).superPixels().get(0).goodPixels());
    }

    @Test
    void aSelectionThatCannotBeUsedIsRefusedAndLeavesNothing() {
        assertRefused(
                "different selections. Keep only one, or give selection=ignore.",
                new BasicCharacterization(),
                inputs(stacks(new Roi(0, 0, 50, 50), new Roi(0, 0, 60, 60))));
        assertRefused("no light-sensitive pixels", new BasicCharacterization(), inputs(stacks(new Roi(0, 0, 3, 100))));
        assertRefused(
                "no input is an open image with an area",
                new BasicCharacterization(),
                inputs(stacks(), "selection", "inside"));
        assertRefused(
                "coarser grid",
                new BasicCharacterization(),
                inputs(stacks(new OvalRoi(9, 9, 9, 9)), "selection", "outside", "grid", "99x99"));
        assertFalse(Files.exists(out));
    }

    @Test
    void aRampOpensOnAFrameThatShows() {
        ImagePlus ramp =
                (ImagePlus) Script.run(new OpenRamp(), "file", bench.flats().resolve("flat_001.fits"))
                        .get("image");
        double grey = (ramp.getProcessor().get(70, 70) - ramp.getDisplayRangeMin())
                / (ramp.getDisplayRangeMax() - ramp.getDisplayRangeMin());
        assertEquals(0.5, grey, 0.1);
        ramp.flush();
    }

    @Test
    void aStudyCommandNeedsOnlyItsKeys() throws IOException {
        CommandKeysTest.assertComplete(new Sample());
        Map<String, Object> outputs =
                Script.run(new Sample(), "lit_ramps", stacks(new Roi(20, 30, 100, 106)), "darks", darks, "out", out);
        assertNumbersOf("--fit basic --roi 20,30,100,106", out);
        assertEquals(Results.open(out).get("gain"), ((Results) outputs.get("results")).get("gain"));
    }

    /** A command over a job with an option that no dialog has heard of. */
    public static final class Sample extends StudyCommand {
        @Parameter(required = false, persist = false)
        Object lit_ramps, darks, roi;

        public Sample() {
            super("Sample...", new SampleJob());
        }
    }

    private static final class SampleJob extends StudyJob {
        private static final Option<String> LIT = Option.many("lit-ramps", Syntax.filePattern(), "Ramps with light.");

        SampleJob() {
            super(Study.NOISE);
        }

        @Override
        public String summary() {
            return "The basic fit under another name.";
        }

        @Override
        public List<Option<?>> inputs() {
            return List.of(LIT, ReadOptions.DARKS);
        }

        @Override
        public List<Option<?>> choices() {
            return List.of(AnalysisOptions.ROI);
        }

        @Override
        protected Result measure(OptionValues values, Host host) {
            return CharacterizeJob.analyse(
                    values.withAll(ReadOptions.FLATS, values.all(LIT)).with(AnalysisOptions.FIT, Fit.BASIC), host);
        }
    }
}
