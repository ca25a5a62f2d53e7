package org.flatcorr.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.report.figure.ChartFigure;
import org.flatcorr.report.figure.Html;
import org.flatcorr.report.figure.KernelFigure;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.MapFigure;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.ExposureTable;
import org.flatcorr.result.section.Sections;
import org.flatcorr.result.section.diagnostics.ChannelTable;
import org.flatcorr.result.section.diagnostics.DataAndModel;
import org.flatcorr.result.section.diagnostics.KernelProfile;

/**
 * {@code report.html}: one page that needs no display to make, and no script or network to read. It says first whether to
 * trust the result, then what that is, and then gives the evidence. See docs/report.md.
 */
public final class Report {
    private static final int REASONS_SHOWN = 12;

    /** The sections that test a characterization, which come before its kernel and maps. */
    private static final List<SectionKind<?>> EVIDENCE =
            List.of(DataAndModel.KIND, Consistency.KIND, ExposureTable.KIND);

    private final Result result;
    private final Html html = new Html();
    private final Page page = new HtmlPage(html);

    private Report(Result result) {
        this.result = result;
    }

    public static String html(Result result) {
        return new Report(result).write();
    }

    /** Only a characterization is about its kernel. Any other command's report has its own findings first. */
    static boolean leadsWithKernel(Result result) {
        return result.provenance().study() == Study.CHARACTERIZE;
    }

    /** The sections that stand ahead of the kernel and the maps, or else all others. */
    static List<Section> sections(Result result, boolean ahead) {
        return Sections.of(result).stream()
                .filter(section -> (leadsWithKernel(result) && EVIDENCE.contains(section.kind())) == ahead)
                .toList();
    }

    private String write() {
        Optional<ChannelTable> channels = ChannelTable.of(result);
        head();
        TrustBox.write(html, result, channels.map(ChannelTable::notes).orElse(List.of()));
        if (result.provenance().study() == Study.CHARACTERIZE) {
            verdict();
        }
        headline();
        remarks();
        sections(result, true).forEach(section -> section.show(result, page));
        if (leadsWithKernel(result)) {
            kernels();
        }
        maps();
        rejections();
        channels.ifPresent(table -> table.show(page));
        sections(result, false).forEach(section -> section.show(result, page));
        if (!leadsWithKernel(result)) {
            kernels();
        }
        values();
        inputs();
        html.raw("\n<footer>")
                .text("Made by FlatCorr " + result.provenance().programVersion()
                        + ", after Hirata & Choi (2020). Errors are one standard deviation. Each figure is also an"
                        + " SVG file in the folder figures, beside this page.");
        return html.raw("</footer></body></html>\n").toString();
    }

    private void head() {
        String name = result.provenance().detector();
        String title = name.isBlank() ? result.provenance().study().title() : name;
        html.raw("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>")
                .raw("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>")
                .verbatim("title", title + " · FlatCorr")
                .raw("\n<style>\n" + style() + "</style></head>\n<body>")
                .element("div class=\"brand\"", "FlatCorr report")
                .verbatim("h1", title)
                .note(String.join(" · ", Wording.overview(result)));
    }

    private void verdict() {
        Optional<Verdict> verdict = result.verdict();
        boolean open = verdict.isEmpty() || verdict.get().kind() == Verdict.Kind.INCONCLUSIVE;
        html.raw("\n<div class=\"verdict" + (open ? " open" : "") + "\">")
                .element(
                        "strong",
                        verdict.map(found -> "Verdict: " + Wording.finding(found.kind()))
                                .orElse("No verdict"))
                .element(
                        "p",
                        verdict.map(Verdict::statement)
                                .orElse("This fit cannot tell the brighter-fatter effect from non-linear IPC."
                                        + " The ramp fit and the three tests can."));
        html.raw("</div>");
    }

    private void remarks() {
        Sections.of(result).stream()
                .filter(section -> !TrustBox.TESTS.contains(section.kind()))
                .flatMap(section -> section.remarks(result).stream())
                .forEach(remark -> html.note(Wording.sentence(remark)));
    }

    private void headline() {
        html.raw("\n<div class=\"cards\">");
        Wording.headline(result).forEach(this::card);
        html.raw("</div>");
        Wording.caveat(result).ifPresent(page::paragraph);
        Wording.errorKey(result).ifPresent(html::note);
    }

    /** A quantity's label, and its symbol unless that is part of it. */
    private String name(Quantity quantity) {
        String label = Wording.label(result, quantity);
        return label
                + Wording.symbol(quantity)
                        .filter(symbol -> !label.contains(symbol))
                        .map(symbol -> ", " + symbol)
                        .orElse("");
    }

    private void card(Column column) {
        List<String> parts = Wording.valueAndError(Wording.printed(column));
        html.raw("\n<div class=\"card\">")
                .element("div class=\"note\"", name(column.quantity()))
                .raw("<div>")
                .element("b", parts.get(0))
                .typeset(" " + column.quantity().unit())
                .element("div", parts.get(1))
                .raw("</div></div>");
    }

    private void maps() {
        List<Column> maps = Maps.chief(result);
        if (maps.isEmpty() || result.grid().count() == 1) {
            return;
        }
        html.heading("Maps")
                .note(Wording.ORIENTATION + ", as ImageJ shows it; DS9 puts it at the bottom. Grey super-pixels have no"
                        + " value. Colour ranges leave out the outliers. A super-pixel's error includes what all of them"
                        + " share, so it can exceed their scatter.")
                .raw("<div class=\"panels\">");
        maps.forEach(this::map);
        html.raw("</div>");
    }

    private void map(Column map) {
        Quantity quantity = map.quantity();
        double error = MapNoise.typicalError(map);
        String caption = quantity.key() + " = " + Wording.withUnit(map) + "."
                + (error > 0 ? " A super-pixel's typical error is " + MapNoise.figures(error) + "." : "");
        html.figure(name(quantity), caption).drawing(MapFigure.of(result.grid(), map, name(quantity), caption));
        html.raw("<div>");
        ReportCharts.histogram(result, map)
                .ifPresent(chart -> html.drawing(ChartFigure.histogram(quantity.key(), chart))
                        .note(chart.caption()));
        html.raw("</div></figure>");
    }

    private void rejections() {
        List<List<String>> reasons = Wording.rejections(result).stream()
                .map(reason -> List.of(reason.getKey(), reason.getValue().toString()))
                .toList();
        if (!reasons.isEmpty()) {
            html.element("h3", "Rejected super-pixels")
                    .table(List.of("Reason", "Count"), reasons.subList(0, Math.min(REASONS_SHOWN, reasons.size())));
            if (reasons.size() > REASONS_SHOWN) {
                html.note("The other reasons are in superpixels.csv.");
            }
        }
    }

    private void kernels() {
        List<KernelView> kernels = KernelView.defaultFirst(result);
        if (!kernels.isEmpty()) {
            html.heading(kernels.size() == 1 ? "Kernel" : "Kernels")
                    .note("dx counts columns and dy rows, oriented as the maps are. Averages are over the rotations and"
                            + " reflections of a lag.")
                    .raw("<div class=\"pair\">");
            kernels.forEach(kernel -> KernelFigure.write(html, kernel));
            html.raw("</div>");
            KernelProfile.of(result).ifPresent(profile -> page.charts(profile.charts()));
        }
    }

    private void values() {
        html.heading("Values for the whole detector")
                .table(
                        List.of("Quantity", "Key", "Value", "Unit"),
                        Wording.listed(result).stream()
                                .map(column -> List.of(
                                        name(column.quantity()),
                                        column.quantity().key(),
                                        Wording.printed(column),
                                        column.quantity().unit()))
                                .toList());
    }

    private void inputs() {
        Provenance from = result.provenance();
        Geometry geometry = from.geometry();
        Region active = geometry.active();
        List<List<String>> rows = new ArrayList<>();
        from.flats().forEach(input -> rows.add(row(from.study().exposure(), input)));
        from.darks().forEach(input -> rows.add(row("dark", input)));
        html.heading("Inputs")
                .note(active.width() + "x" + active.height() + " light-sensitive pixels from (" + active.x() + ","
                        + active.y() + "); " + Wording.count(geometry.channels(), "output channel") + ", read along "
                        + Syntax.word(geometry.fastAxis()) + ".")
                .table(List.of("Role", "Exposure", "Layout", "Frames", "Polarity"), rows);
        html.heading("Settings").raw("<div class=\"settings\">");
        for (Setting setting : from.settings()) {
            html.verbatim("code", setting.key() + " = " + setting.value());
        }
        html.raw("</div>");
    }

    private static List<String> row(String role, Provenance.Input input) {
        return List.of(
                role, input.name(), input.layout(), Integer.toString(input.frames()), Syntax.word(input.polarity()));
    }

    private static String style() {
        try (InputStream in = Report.class.getResourceAsStream("report.css")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
