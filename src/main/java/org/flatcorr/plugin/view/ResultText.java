package org.flatcorr.plugin.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.report.TrustBox;
import org.flatcorr.report.figure.Html;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.diagnostics.ChannelTable;

/** The texts of the result window that say what was found, and whether to trust it. */
final class ResultText {
    private final StagePart part;
    private final Result result;
    private final List<String> channelNotes;

    ResultText(StagePart part) {
        this.part = part;
        this.result = part.result();
        channelNotes = part.channels().map(ChannelTable::notes).orElse(List.of());
    }

    /** What the summary has that must be read before the values are used. */
    List<String> concerns() {
        return TrustBox.concerns(result, channelNotes);
    }

    /** One line, which stays in view above every tab. */
    String banner() {
        String concerns = concerns().isEmpty() ? "No warnings" : "Read first: " + String.join(", ", concerns());
        String untested = result.provenance().study() == Study.CHARACTERIZE ? "This fit has no χ².  " : "";
        return result.section(Goodness.KIND).map(ResultText::goodness).orElse(untested) + concerns + ".";
    }

    private static String goodness(Goodness fit) {
        return Text.format(
                "χ² = %.1f for %d d.o.f. (p = %.2g).  ", fit.chiSquared(), fit.degreesOfFreedom(), fit.probability());
    }

    /** The warnings in full, the verdict, and the stage's chief values. */
    Html summary() {
        Html html = new Html();
        result.warnings().forEach(warning -> html.verbatim("p class=\"warning\"", warning));
        channelNotes.forEach(note -> html.element("p class=\"warning\"", note));
        result.section(Consistency.KIND)
                .filter(Consistency::widensErrors)
                .ifPresent(checks ->
                        checks.remarks(result).forEach(remark -> html.element("p class=\"warning\"", remark)));
        Wording.caveat(result).ifPresent(caveat -> html.element("p class=\"warning\"", caveat));
        result.verdict().ifPresent(verdict -> verdict(html, "Verdict", verdict));
        result.section(MechanismSlopes.KIND)
                .filter(tests -> part.sections().contains(tests))
                .map(MechanismSlopes::verdict)
                .filter(tests -> !result.verdict().equals(Optional.of(tests)))
                .ifPresent(tests -> verdict(html, "The three tests", tests));
        html.heading(part.title());
        table(html, part.headline(), Map.of());
        html.element("p", String.join("; ", Wording.overview(result)) + ".");
        Wording.rejections(result).forEach(reason -> html.note(reason.getValue() + " rejected: " + reason.getKey()));
        for (Section section : part.sections()) {
            boolean above =
                    section instanceof Goodness || (section instanceof Consistency checks && checks.widensErrors());
            if (!above) {
                section.remarks(result).forEach(remark -> html.note(Wording.sentence(remark)));
            }
        }
        return html;
    }

    /**
     * All values of the stage.
     *
     * @param truth a simulation's true values by key, as they are printed
     */
    Html values(Map<String, String> truth) {
        Html html = new Html();
        table(html, part.columns(), truth);
        return html;
    }

    private static void verdict(Html html, String source, Verdict verdict) {
        html.heading(source + ": " + Wording.finding(verdict.kind())).element("p", verdict.statement());
    }

    private void table(Html html, List<Column> columns, Map<String, String> truth) {
        List<String> header = new ArrayList<>(List.of("Quantity", "Value", "Unit", "Key"));
        List<List<String>> rows = new ArrayList<>();
        for (Column column : columns) {
            List<String> row = new ArrayList<>(List.of(
                    Wording.label(result, column.quantity()),
                    Wording.printed(column),
                    column.quantity().unit(),
                    column.quantity().key()));
            if (!truth.isEmpty()) {
                row.add(2, truth.getOrDefault(column.quantity().key(), ""));
            }
            rows.add(row);
        }
        if (!truth.isEmpty()) {
            header.add(2, "True");
        }
        SectionPages.table(html, header, rows);
        if (columns.stream().anyMatch(column -> !Double.isNaN(column.detector().systematic()))) {
            Wording.errorKey(result).ifPresent(html::note);
        }
    }
}
