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
import org.flatcorr.report.figure.Html;
import org.flatcorr.report.figure.KernelFigure;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.MapFigure;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Sections;

/** {@code report.html}: one page that needs no display to make, and no script or network to read. */
public final class Report {
    private static final int REASONS_SHOWN = 12;

    private final Result result;
    private final Html html = new Html();

    private Report(Result result) {
        this.result = result;
    }

    public static String html(Result result) {
        return new Report(result).write();
    }

    private String write() {
        head();
        if (result.provenance().study() == Study.CHARACTERIZE) {
            verdict();
        } else {
            remarks();
        }
        headline();
        warnings();
        maps();
        kernels();
        Sections.of(result).forEach(section -> section.show(result, new HtmlPage(html)));
        values();
        inputs();
        html.raw("\n<footer>")
                .text("Made by FlatCorr " + result.provenance().programVersion()
                        + ", after Hirata & Choi (2020). Errors are one standard deviation.");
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
        remarks();
        html.raw("</div>");
    }

    private void remarks() {
        Sections.remarks(result).forEach(remark -> html.note(remark.endsWith(".") ? remark : remark + "."));
    }

    private void headline() {
        html.raw("\n<div class=\"cards\">");
        for (Quantity quantity : result.provenance().study().headline()) {
            result.find(quantity).ifPresent(this::card);
        }
        html.raw("</div>");
        Wording.errorKey(result).ifPresent(html::note);
        Wording.caveat(result).ifPresent(html::note);
    }

    private void card(Column column) {
        List<String> parts = Wording.valueAndError(column.detector());
        html.raw("\n<div class=\"card\">")
                .element("div class=\"note\"", Wording.label(result, column.quantity()))
                .raw("<div>")
                .element("b", parts.get(0))
                .typeset(parts.get(1) + " " + column.quantity().unit())
                .raw("</div></div>");
    }

    private void warnings() {
        if (!result.warnings().isEmpty()) {
            html.raw("\n<div class=\"warnings\">")
                    .element("strong", Wording.count(result.warnings().size(), "warning"))
                    .raw("<ul>");
            result.warnings().forEach(warning -> html.element("li", warning));
            html.raw("</ul></div>");
        }
    }

    private void maps() {
        List<Column> maps = Maps.chief(result);
        if (maps.isEmpty()) {
            return;
        }
        html.heading("Maps")
                .note(Wording.ORIENTATION + ", as ImageJ shows it; DS9 puts it at the bottom. Grey super-pixels have no"
                        + " value. Colour ranges leave out the outliers.")
                .raw("<div class=\"panels\">");
        // One super-pixel makes maps of one colour, and the paper's six are enough of those.
        for (Column map : result.grid().count() > 1 ? maps : maps.subList(0, Math.min(6, maps.size()))) {
            Quantity quantity = map.quantity();
            String detail = quantity.key() + " = " + Wording.minus(Wording.value(map.detector(), quantity));
            html.figure(MapFigure.of(result.grid(), map, Wording.label(result, quantity), detail));
        }
        html.raw("</div>");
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
        List<KernelView> kernels = KernelView.of(result);
        if (!kernels.isEmpty()) {
            html.heading(kernels.size() == 1 ? "Kernel" : "Kernels")
                    .note("dx counts columns and dy rows, oriented as the maps are. Averages are over the rotations and"
                            + " reflections of a lag.")
                    .raw("<div class=\"pair\">");
            kernels.forEach(kernel -> KernelFigure.write(html, kernel));
            html.raw("</div>");
        }
    }

    private void values() {
        html.heading("Values for the whole detector")
                .table(
                        List.of("Quantity", "Key", "Value", "Unit"),
                        Wording.scalars(result).stream()
                                .map(column -> List.of(
                                        Wording.label(result, column.quantity()),
                                        column.quantity().key(),
                                        Wording.printed(column.detector()),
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
        html.heading("Settings").raw("<div class=\"panels\" style=\"gap:2px 18px\">");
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
