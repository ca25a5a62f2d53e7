package org.flatcorr.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.flatcorr.io.result.MadeUpResult;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.Sections;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.result.section.hot.HotPixels;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ReportTest {
    private final Result full = MadeUpResult.of(5, 3, 1);

    /** The page is well-formed XML too, so a strict parser finds any tag that is left open or that a name brought in. */
    private static Document parse(Result result) throws Exception {
        byte[] page = Report.html(result).getBytes(StandardCharsets.UTF_8);
        return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new ByteArrayInputStream(page));
    }

    private static List<Element> all(Document page, String tag) {
        NodeList nodes = page.getElementsByTagName(tag);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> (Element) nodes.item(i))
                .toList();
    }

    private Result with(Provenance provenance, List<Column> columns, List<String> warnings) {
        return new Result(provenance, full.grid(), full.superPixels(), columns, Optional.empty(), List.of(), warnings);
    }

    private Result withColumns(List<Column> columns) {
        return with(full.provenance(), columns, List.of());
    }

    @Test
    void hotPixelsStandBesideTheFlats() throws Exception {
        List<Column> columns = List.of(
                new Column(Quantities.ALPHA, new Estimate(1.7, 0.04), new double[0], new double[0]),
                new Column(Quantities.ALPHA_HOT, new Estimate(1.6, 0.03), new double[0], new double[0]));
        Result result = new Result(
                full.provenance(),
                full.grid(),
                full.superPixels(),
                columns,
                Optional.empty(),
                List.of(new HotPixels(List.of(), List.of(), List.of())),
                List.of());
        List<String> cells =
                all(parse(result), "td").stream().map(Element::getTextContent).toList();
        int row = cells.indexOf("Nearest neighbours");
        assertEquals(
                List.of("1.600 ± 0.030", "1.700 ± 0.040", "−0.100 ± 0.050 (2.0σ)", "Diagonals", "n/a", "n/a", "n/a"),
                cells.subList(row + 1, row + 8));
    }

    @Test
    void visibleFlatsHaveTheirMapsFirstAndNoWordOfBeta() {
        Consistency checks = new Consistency(List.of(), new Consistency.UnseenDrift(0.35, 0.028, 0.055, false));
        String whole = Report.html(full.with(checks));
        assertTrue(
                whole.indexOf("dx counts columns") < whole.indexOf(">Maps<") && whole.contains("move beta by 0.028"));
        List<Column> columns = full.columns().stream()
                .filter(column -> !column.quantity().equals(Quantities.BETA))
                .toList();
        String page = Report.html(with(full.provenance().with(Study.DIFFUSION.setting()), columns, List.of())
                .with(checks));
        int maps = page.indexOf(">Maps<");
        assertTrue(0 < maps && maps < page.indexOf(">Consistency checks<") && maps < page.indexOf("dx counts columns"));
        assertTrue(page.contains("It would move bfe_0_0 by 0.055 ppm/e"));
    }

    @Test
    void aValueWithoutAnErrorHasThreeFigures() {
        Map.of(0.026823, "0.0268", 25946.4, "25946", 0.0, "0", -1.7372, "-1.74")
                .forEach((value, text) -> assertEquals(
                        text,
                        Wording.value(new Column(
                                Quantities.GAIN, new Estimate(value, Double.NaN), new double[0], new double[0]))));
    }

    @Test
    void onlyAFitThatLeavesTheKernelOutSaysSo() {
        Map.of("basic bfe", true, "advanced none", true, "advanced bfe", false, "ramp none", false)
                .forEach((choice, expected) -> {
                    String[] words = choice.split(" ", 2);
                    Result result = full.withProvenance(
                            full.provenance().with(new Setting("fit", words[0])).with(new Setting("ipnl", words[1])));
                    assertEquals(expected, Report.html(result).contains("does not correct gain and IPC"), choice);
                });
    }

    @Test
    void usersTextStaysText() throws Exception {
        String name = "<b>&\"";
        List<Provenance.Input> inputs = List.of(new Provenance.Input(name, name, 3, Polarity.ASCENDING));
        Provenance from = new Provenance(
                name, name, inputs, inputs, full.provenance().geometry(), List.of(new Setting("fit", name)));
        Document page = parse(with(from, full.columns(), List.of(name)));
        assertEquals(name, all(page, "h1").get(0).getTextContent());
        assertEquals(name, all(page, "li").get(0).getTextContent());
        assertEquals("fit = " + name, all(page, "code").get(0).getTextContent());
    }

    @Test
    void thePageLeadsWithTheWarningsAndLoadsNothing() throws Exception {
        String page = Report.html(full);
        List<Integer> places = Stream.of(
                        "A warning.", "Both, at 5σ.", "class=\"card\"", ">Kernels<", ">Maps<", ">Ramp<", ">Settings<")
                .map(page::indexOf)
                .toList();
        assertTrue(places.get(0) > 0);
        assertEquals(places.stream().sorted().toList(), places);
        assertFalse(Pattern.compile("https?:|<script|<link|src=|url\\(|href=\"(?!data:)")
                .matcher(page)
                .find());
        assertEquals(
                Maps.chief(full).size()
                        + ReportCharts.histograms(full).size()
                        + ReportCharts.of(full).size()
                        + KernelView.of(full).size(),
                all(parse(full), "svg").size());
    }

    @Test
    void theGainsLabelSaysWhatWasCorrected() {
        Map.of(
                        "basic leading bfe", "alone",
                        "advanced all-order none", "alone",
                        "advanced leading bfe", "to first order",
                        "advanced all-order bfe", "fully corrected",
                        "ramp all-order bfe", "fully corrected")
                .forEach((choice, ending) -> {
                    String[] words = choice.split(" ", 3);
                    Result result = full.withProvenance(full.provenance()
                            .with(new Setting("fit", words[0]))
                            .with(new Setting("model", words[1]))
                            .with(new Setting("ipnl", words[2])));
                    assertTrue(Wording.label(result, Quantities.GAIN).endsWith(ending), choice);
                    assertEquals(
                            ending.equals("fully corrected"),
                            (Report.html(result) + TextSummary.of(result)).contains("fully corrected"),
                            choice);
                });
    }

    @Test
    void oneKernelCentreIsShownAndNamed() {
        Result paper = withColumns(full.columns().stream()
                .filter(column -> !Quantities.BFE.all().contains(column.quantity()))
                .toList());
        Map.of(full, "Kernel centre a′(0,0)", paper, "Kernel centre [K²a′ + KK′](0,0)")
                .forEach((result, name) -> {
                    for (List<Column> shown :
                            List.of(Wording.headline(result), Maps.chief(result), Wording.listed(result))) {
                        assertEquals(
                                List.of(name),
                                shown.stream()
                                        .map(Column::quantity)
                                        .filter(quantity -> quantity.key().matches("(bfe|ipnl)_0_0"))
                                        .map(quantity -> Wording.label(result, quantity))
                                        .toList());
                    }
                });
    }

    @Test
    void anotherCommandsResultHasNoVerdictAndNamesItsExposures() throws Exception {
        Provenance from = full.provenance();
        Provenance darksAlone = new Provenance("1", "", List.of(), from.flats(), from.geometry(), List.of());
        Map<String, Provenance> cases = Map.of(
                "2 darks of", darksAlone.with(Study.NOISE.setting()),
                "2 reset exposures of", from.with(Study.SINGLE_PIXEL_RESET.setting()));
        for (Map.Entry<String, Provenance> one : cases.entrySet()) {
            Result result = with(one.getValue(), List.of(), List.of());
            String text = parse(result).getElementsByTagName("body").item(0).getTextContent() + TextSummary.of(result);
            assertTrue(text.contains(one.getKey()));
            assertFalse(
                    Pattern.compile("(?i)verdict|\\bflats?\\b|kernel|gain")
                            .matcher(text)
                            .find(),
                    text);
        }
    }

    @Test
    void aMapHasItsFirstRowAtTheTopAndRejectedSuperPixelsInGrey() throws Exception {
        double[] rising = IntStream.range(0, 15).asDoubleStream().toArray();
        rising[3] = Double.NaN;
        Column gain = new Column(Quantities.GAIN, new Estimate(2, 0.1), rising, new double[0]);
        String uri = all(parse(withColumns(List.of(gain))), "image").get(0).getAttribute("href");
        BufferedImage map =
                ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(uri.substring(uri.indexOf(',') + 1))));
        assertEquals(List.of(5, 3), List.of(map.getWidth(), map.getHeight()));
        assertEquals(0x440154, map.getRGB(0, 0) & 0xffffff);
        assertEquals(0xfde725, map.getRGB(4, 2) & 0xffffff);
        assertEquals(0xc9ced6, map.getRGB(3, 0) & 0xffffff);
    }

    @Test
    void aKernelHasDxAcrossAndDyDown() throws Exception {
        List<Column> columns = new ArrayList<>();
        Quantities.IPNL.forEach(
                Kernel.of(2, (dx, dy) -> (dx + 10 * dy + 30) * Detector.PPM),
                (quantity, value) ->
                        columns.add(new Column(quantity, new Estimate(value, 1), new double[0], new double[0])));
        Result result = withColumns(columns);
        Element table = all(parse(result), "table").stream()
                .filter(one -> one.getAttribute("class").equals("kernel"))
                .findFirst()
                .orElseThrow();
        assertEquals("9.0 ± 1.0", table.getElementsByTagName("td").item(1).getTextContent());
        assertTrue(TextSummary.of(result).contains("dy=-2    8.0000    9.0000"), TextSummary.of(result));
    }

    @Test
    void missingAndUndefinedValuesLeaveAWholePage() throws Exception {
        double[] undefined = new double[15];
        Arrays.fill(undefined, Double.NaN);
        List<Column> blank = Quantities.ALL.stream()
                .map(quantity -> new Column(quantity, new Estimate(Double.NaN, Double.NaN), undefined, new double[0]))
                .toList();
        for (Result result : List.of(withColumns(blank), withColumns(List.of()))) {
            String text = parse(result).getDocumentElement().getTextContent();
            assertTrue(text.contains("No verdict") && !text.contains("NaN"));
            assertFalse(TextSummary.of(result).contains("Verdict"));
        }
    }

    @Test
    void outliersDoNotStretchADisplayRange() {
        double[] values = new Random(2).doubles(40, 2.0, 2.1).toArray();
        values[7] = 1e6;
        values[8] = Double.NaN;
        Span span = Span.robust(values);
        assertTrue(span.low() >= 2.0 && span.high() > 2.09 && span.high() < 2.4, span.toString());
        assertEquals(0.5, Span.robust(new double[] {3, 3}).fraction(3), 1e-12);
    }

    @Test
    void aPredictedLineHasItsSlopeAndMeetsTheMeanOfThePoints() {
        SlopeSeries test = new SlopeSeries(
                Quantities.SLOPE_2A,
                "x",
                "y",
                List.of(
                        new SlopeSeries.Point(0, new Estimate(1, 0.1)),
                        new SlopeSeries.Point(2e5, new Estimate(2, 0.1))),
                new Estimate(5, 1),
                List.of(new SlopeSeries.Prediction(Mechanism.BFE, new Estimate(3, 1))),
                0);
        Result result = new Result(
                full.provenance(),
                full.grid(),
                full.superPixels(),
                List.of(),
                Optional.empty(),
                List.of(new MechanismSlopes(List.of(test), full.verdict().orElseThrow())),
                List.of());
        assertArrayEquals(
                new double[] {1.2, 1.5, 1.8},
                Sections.charts(result).get(0).series().get(0).y(),
                1e-12);
    }

    @Test
    void numbersAreAlikeInEveryLocale() {
        String page = Report.html(full);
        String text = TextSummary.of(full);
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.GERMANY);
            assertEquals(page, Report.html(full));
            assertEquals(text, TextSummary.of(full));
        } finally {
            Locale.setDefault(before);
        }
    }
}
