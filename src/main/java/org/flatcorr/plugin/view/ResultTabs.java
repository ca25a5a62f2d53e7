package org.flatcorr.plugin.view;

import ij.ImagePlus;
import java.awt.BorderLayout;
import java.awt.Color;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import org.flatcorr.plugin.view.draw.ChartDrawing;
import org.flatcorr.plugin.view.draw.CodeDrawing;
import org.flatcorr.plugin.view.draw.KernelDrawing;
import org.flatcorr.plugin.view.widget.Gallery;
import org.flatcorr.plugin.view.widget.TextPane;
import org.flatcorr.plugin.view.widget.Widgets;
import org.flatcorr.plugin.view.widget.Widgets.LazyTab;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.store.PixelImage;

/** The content of a result window: a tab for each kind of thing that the stage has, below the warnings and χ². */
final class ResultTabs {
    private static final String MAPS = "Maps";
    private static final String AS_IMAGE = "Figure as image";
    private static final Color PLAIN = new Color(0xe9ecf1);
    private static final Color DOUBTFUL = new Color(0xffdf9e);

    private final SavedResult saved;
    private final StagePart part;
    private final Result result;
    private final ResultText text;
    private final Opener opener;
    private final Optional<MapsTab> maps;
    private final JTabbedPane tabs;

    /**
     * The tabs of one stage, with the summary in front.
     *
     * @param truth a simulation's true values by key, as they are printed
     */
    ResultTabs(SavedResult saved, StagePart part, Map<String, String> truth) {
        this.saved = saved;
        this.part = part;
        result = part.result();
        text = new ResultText(part);
        opener = new Opener(saved.name());
        maps = part.maps().isEmpty() ? Optional.empty() : Optional.of(new MapsTab(part, opener));
        List<LazyTab> all = new ArrayList<>();
        all.add(new LazyTab("Summary", this::summary));
        all.add(new LazyTab("Values", () -> values(truth)));
        maps.ifPresent(tab -> all.add(new LazyTab(MAPS, tab::component)));
        if (!part.kernels().isEmpty()) {
            all.add(new LazyTab("Kernel", this::kernels));
        }
        List<Chart> charts = part.charts();
        if (!charts.isEmpty()) {
            all.add(new LazyTab("Plots", () -> plots(charts)));
        }
        SectionPages pages = new SectionPages(part);
        if (!pages.pixelImages().isEmpty() || !pages.codeImages().isEmpty()) {
            all.add(new LazyTab("Pixels", () -> pixels(pages)));
        }
        if (!pages.text().toString().isEmpty()) {
            all.add(new LazyTab(
                    "Details", () -> new TextPane().show(pages.text()).component()));
        }
        tabs = Widgets.tabs(all);
    }

    JComponent component() {
        JLabel banner = Widgets.plain(new JLabel(text.banner()));
        // A long line is cut short at the window's edge.
        banner.setToolTipText(text.banner());
        banner.setOpaque(true);
        banner.setBackground(text.concerns().isEmpty() ? PLAIN : DOUBTFUL);
        banner.setForeground(Color.BLACK);
        banner.setBorder(BorderFactory.createEmptyBorder(5, 8, 5, 8));
        JPanel panel = new JPanel(new BorderLayout());
        panel.add(banner, BorderLayout.NORTH);
        panel.add(tabs);
        return panel;
    }

    /** Turns to the maps, and shows one super-pixel there. */
    void showSuperPixel(int index) {
        maps.ifPresent(tab -> {
            tabs.setSelectedIndex(tabs.indexOfTab(MAPS));
            tab.select(index);
        });
    }

    private JComponent summary() {
        JComponent page = new TextPane()
                .show(text.summary()
                        .verbatim(
                                "p class=\"note\"", "Saved in " + saved.folder().toAbsolutePath()))
                .component();
        Optional<Path> report = saved.report();
        return report.isEmpty()
                ? page
                : Widgets.aboveButtons(
                        page,
                        Widgets.button(
                                "Open the report",
                                "Opens report.html in the browser",
                                () -> MapWindow.browse(report.get())));
    }

    private JComponent values(Map<String, String> truth) {
        return Widgets.aboveButtons(
                new TextPane().show(text.values(truth)).component(),
                Widgets.button(
                        "Table",
                        "Opens these values as an ImageJ table",
                        () -> opener.table("FlatCorr values", Tables.summary(result, part.columns(), Map.of()))));
    }

    private JComponent kernels() {
        List<KernelView> kernels = KernelView.defaultFirst(result);
        Gallery gallery =
                new Gallery(kernels.stream().map(KernelView::title).toList(), i -> KernelDrawing.of(kernels.get(i)));
        return Widgets.aboveButtons(
                gallery.component(),
                opener.figureButton(AS_IMAGE, gallery::drawing),
                Widgets.button("Stack", "Opens the kernels as a 32-bit stack", () -> {
                    ImagePlus stack = Images.kernels(kernels);
                    stack.setPosition(gallery.index() + 1);
                    opener.enlarged(ResultViews.marked(result, stack), Images.LAG_AXES);
                }));
    }

    private JComponent plots(List<Chart> charts) {
        Gallery gallery = new Gallery(charts.stream().map(Chart::title).toList(), i -> new ChartDrawing(charts.get(i)));
        return Widgets.aboveButtons(
                gallery.component(),
                opener.figureButton(AS_IMAGE, gallery::drawing),
                Widgets.button(
                        "ImageJ plot",
                        "Opens a plot window, which zooms, and lists and saves its numbers",
                        () -> opener.plot(charts.get(gallery.index()))));
    }

    private JComponent pixels(SectionPages pages) {
        List<CodeImage> codes = pages.codeImages();
        List<PixelImage> images = pages.pixelImages();
        Gallery gallery = new Gallery(
                Stream.concat(
                                images.stream().map(PixelImage::description),
                                codes.stream().map(CodeImage::description))
                        .toList(),
                i -> i < images.size() ? pages.drawing(images.get(i)) : new CodeDrawing(codes.get(i - images.size())));
        return Widgets.aboveButtons(
                gallery.component(),
                opener.figureButton(AS_IMAGE, gallery::drawing),
                Widgets.button("Every pixel", "Opens the values of each pixel, as a stack with named slices", () -> {
                    int index = gallery.index();
                    opener.image(
                            index < images.size()
                                    ? Images.pixels(images, index)
                                    : Images.codes(codes.get(index - images.size())));
                }));
    }
}
