package org.flatcorr.plugin.view;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.Point;
import java.awt.event.MouseEvent;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JEditorPane;
import javax.swing.JLabel;
import javax.swing.JTabbedPane;
import javax.swing.text.BadLocationException;
import org.flatcorr.io.result.MadeUpResult;
import org.flatcorr.model.Lag;
import org.flatcorr.plugin.view.ResultWindows.Stage;
import org.flatcorr.plugin.view.widget.DrawingPane;
import org.flatcorr.report.ReportCharts;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MaskImage;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.store.PixelImage;
import org.junit.jupiter.api.Test;

/** The result window's content, laid out as on a screen of 1366×768 and painted into an image. */
class ResultTabsTest {
    private final Result result = MadeUpResult.of(5, 3, 1);

    private static JComponent window(Result result, Stage stage) {
        SavedResult saved = new SavedResult(result, Path.of("result"));
        JComponent window = new ResultTabs(saved, new StagePart(result, stage), Map.of()).component();
        window.setSize(678, 590);
        paint(window);
        return window;
    }

    private static Stream<Component> inside(Component component) {
        Stream<Component> children =
                component instanceof Container parent ? Arrays.stream(parent.getComponents()) : Stream.empty();
        return Stream.concat(
                Stream.of(component), children.filter(Component::isVisible).flatMap(ResultTabsTest::inside));
    }

    private static <C> List<C> all(Component window, Class<C> type) {
        return inside(window).filter(type::isInstance).map(type::cast).toList();
    }

    private static void paint(JComponent window) {
        inside(window).toList().forEach(Component::doLayout);
        window.paint(new BufferedImage(678, 590, BufferedImage.TYPE_INT_RGB).createGraphics());
    }

    private static List<String> tabs(JComponent window) {
        JTabbedPane tabs = all(window, JTabbedPane.class).get(0);
        return IntStream.range(0, tabs.getTabCount()).mapToObj(tabs::getTitleAt).toList();
    }

    private static void turnTo(JComponent window, String tab) {
        all(window, JTabbedPane.class).get(0).setSelectedIndex(tabs(window).indexOf(tab));
        paint(window);
    }

    /** The words of the tab in front. */
    private static String text(JComponent window) {
        return all(window, JEditorPane.class).stream()
                .map(pane -> {
                    try {
                        return pane.getDocument().getText(0, pane.getDocument().getLength());
                    } catch (BadLocationException e) {
                        throw new AssertionError(e);
                    }
                })
                .collect(Collectors.joining("\n"))
                .replace('\u00a0', ' ');
    }

    @Test
    void theWarningsAndChiSquaredComeFirstAndWhole() throws Exception {
        String warning = "<b>File</b> /" + "x".repeat(300) + " is saturated.";
        EventQueue.invokeAndWait(() -> {
            JComponent window = window(result.withWarningsFirst(List.of(warning)), Stage.ALL);
            String banner = all(window, JLabel.class).get(0).getText();
            assertTrue(banner.contains("2 warnings") && banner.contains("χ² = 101.5 for 99"), banner);
            assertTrue(text(window).strip().startsWith(warning + "\nA warning."), text(window));
            assertTrue(all(window, JEditorPane.class).get(0).getScrollableTracksViewportWidth(), "lines are cut off");
        });
    }

    @Test
    void aHighChiSquaredIsAConcernAsInTheReport() {
        Result poor = new Result(
                result.provenance(),
                result.grid(),
                result.superPixels(),
                result.columns(),
                Optional.empty(),
                List.of(new Goodness(150, 99)),
                List.of());
        assertEquals(
                List.of("a high χ²"),
                new ResultText(new StagePart(poor, Stage.ALL)).concerns().subList(0, 1));
    }

    @Test
    void theSummaryHasOneKernelCentreUnderItsName() throws Exception {
        EventQueue.invokeAndWait(() -> {
            String text = text(window(result, Stage.ALL));
            assertTrue(text.contains(Wording.label(result, Quantities.BFE.at(0, 0))), text);
            assertTrue(text.contains(Wording.printed(result.estimate(Quantities.BFE.at(0, 0)))), text);
            assertFalse(text.contains("ipnl_0_0"), text);
        });
    }

    @Test
    void eachStageHasItsOwnTabsAndValues() throws Exception {
        EventQueue.invokeAndWait(() -> {
            for (Stage stage : Stage.values()) {
                JComponent window = window(result, stage);
                assertEquals(
                        stage == Stage.ALL || stage == Stage.KERNEL,
                        tabs(window).contains("Kernel"));
                tabs(window).forEach(tab -> turnTo(window, tab));
                turnTo(window, "Values");
                List<String> keys = text(window).lines().toList();
                assertEquals(stage != Stage.KERNEL && stage != Stage.TESTS, keys.contains("gain"), stage.name());
                assertEquals(stage == Stage.ALL || stage == Stage.KERNEL, keys.contains("ipnl_1_0"), stage.name());
                assertEquals(stage == Stage.ALL || stage == Stage.TESTS, keys.contains("slope_2a"), stage.name());
            }
        });
    }

    @Test
    void everyPlotOfTheReportIsShown() {
        assertEquals(
                ReportCharts.of(result).stream()
                        .flatMap(chart -> chart.panels().stream())
                        .map(Chart::title)
                        .toList(),
                new StagePart(result, Stage.ALL)
                        .charts().stream()
                                .flatMap(chart -> chart.panels().stream())
                                .map(Chart::title)
                                .toList());
    }

    @Test
    void aClickShowsThatSuperPixel() throws Exception {
        EventQueue.invokeAndWait(() -> {
            JComponent window = window(result, Stage.ALL);
            turnTo(window, "Maps");
            assertEquals(4, all(window, DrawingPane.class).size(), "map, histogram, ramp and kernel");
            click(window, 1);
            assertTrue(text(window).contains("Super-pixel (1,0): rejected, too few pixels, \"3\""), text(window));

            all(window, JComboBox.class).get(0).setSelectedIndex(2);
            all(window, JCheckBox.class).get(0).doClick(0);
            click(window, 13);
            assertTrue(text(window).contains("Super-pixel (3,2): ok. beta = "), text(window));
            assertTrue(text(window).contains("73 good pixels"), text(window));
        });
    }

    private void click(JComponent window, int superPixel) {
        DrawingPane map = all(window, DrawingPane.class).get(0);
        Rectangle2D cell =
                new MapView(result, result.column(Quantities.GAIN), false).map().placeOf(superPixel, map.getSize());
        Point at = new Point((int) cell.getCenterX(), (int) cell.getCenterY());
        map.dispatchEvent(new MouseEvent(map, MouseEvent.MOUSE_PRESSED, 0, 0, at.x, at.y, 0, 0, 1, false, 1));
        paint(window);
    }

    @Test
    void aSuperPixelsFiguresHoldItsOwnValues() {
        SuperPixelView view = new SuperPixelView(result, 7);
        assertEquals(
                result.column(Quantities.BFE.at(2, -1)).values()[7],
                view.kernel().orElseThrow().values().apply(new Lag(2, -1)).value());
        assertArrayEquals(
                result.section(MeanRamp.KIND).orElseThrow().superPixels()[7],
                view.ramp().orElseThrow().chart().series().get(1).y());
    }

    @Test
    void errorsHaveMapsOfTheirOwn() {
        Column beta = result.column(Quantities.BETA);
        assertArrayEquals(beta.errors(), new MapView(result, beta, true).map().values());
        ImagePlus errors = new ResultViews(result, Stage.BASIC).errorMaps().orElseThrow();
        assertEquals("beta_err (ppm/e)", errors.getStack().getShortSliceLabel(3));
        assertEquals((float) beta.errors()[7], errors.getStack().getProcessor(3).getf(2, 1));
    }

    @Test
    void anotherCommandsResultNeedsNoGainKernelOrVerdict() throws Exception {
        Result noise = new Result(
                result.provenance().with(Study.NOISE.setting()),
                result.grid(),
                result.superPixels(),
                List.of(result.column(Quantities.READ_NOISE)),
                Optional.empty(),
                List.of(new MaskImage(48, 32, new byte[48 * 32])),
                List.of());
        EventQueue.invokeAndWait(() -> {
            JComponent window = window(noise, Stage.KERNEL);
            assertEquals(List.of("Summary", "Values", "Maps", "Pixels", "Details"), tabs(window));
            assertTrue(text(window).contains(Study.NOISE.title()), text(window));
            tabs(window).forEach(tab -> turnTo(window, tab));
            assertTrue(text(window).contains("Masked pixels"), text(window));
        });
    }

    @Test
    void pixelsOpenAsAStackOfCopiesWithNamedSlices() {
        float[] dark = {1, 2, 3, 4, 5, 6};
        ImagePlus stack = Images.pixels(
                List.of(
                        new PixelImage("noise", "e", "Noise", false, 3, new float[6]),
                        new PixelImage("strip", "", "Of another size", false, 2, new float[2]),
                        new PixelImage("dark", "e/s", "Dark current", false, 3, dark)),
                2);
        assertEquals(List.of(2, 2), List.of(stack.getStackSize(), stack.getCurrentSlice()));
        assertEquals("dark (e/s)", stack.getStack().getShortSliceLabel(2));
        assertEquals(6, stack.getProcessor().getf(2, 1));
        stack.getProcessor().multiply(2);
        assertEquals(6, dark[5]);
    }
}
