package org.flatcorr.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.report.figure.Html;
import org.flatcorr.result.Result;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.ExposureTable;
import org.flatcorr.result.section.Goodness;

/** The box that a report opens with: the warnings, and what the fit's tests of itself found. */
public final class TrustBox {
    /** The sections whose remarks stand in the box. */
    static final List<SectionKind<?>> TESTS = List.of(Goodness.KIND, Consistency.KIND, ExposureTable.KIND);

    /** A χ² less likely than this draws attention, though the fit warns only of a far worse one. */
    private static final double DOUBTFUL = 0.003;

    private TrustBox() {}

    /** What must be read before the values are used, in a few words each. Fiji's result window shows the same. */
    public static List<String> concerns(Result result, List<String> channelNotes) {
        List<String> concerns = new ArrayList<>();
        if (!result.warnings().isEmpty()) {
            concerns.add(Wording.count(result.warnings().size(), "warning"));
        }
        if (result.section(Goodness.KIND)
                .filter(found -> found.probability() < DOUBTFUL)
                .isPresent()) {
            concerns.add("a high χ²");
        }
        if (result.section(Consistency.KIND).filter(Consistency::widensErrors).isPresent()) {
            concerns.add("checks that disagree");
        }
        if (!channelNotes.isEmpty()) {
            concerns.add("output channels that differ");
        }
        return concerns;
    }

    static void write(Html html, Result result, List<String> channelNotes) {
        boolean fit = result.provenance().study() == Study.CHARACTERIZE;
        List<String> concerns = concerns(result, channelNotes);
        boolean untested = fit && result.section(Goodness.KIND).isEmpty();
        String clear = untested
                ? "No warnings, but no test of the fit"
                : fit ? "No warnings, and the model describes the data" : "No warnings";
        html.raw("\n<div class=\"trust" + (concerns.isEmpty() ? untested ? " open" : "" : " warnings") + "\">")
                .element("strong", concerns.isEmpty() ? clear : "Read before use: " + String.join(", ", concerns));
        if (!result.warnings().isEmpty() || !channelNotes.isEmpty()) {
            html.raw("<ul>");
            Stream.concat(result.warnings().stream(), channelNotes.stream()).forEach(line -> html.element("li", line));
            html.raw("</ul>");
        }
        if (untested) {
            html.note("This fit has no χ², and no checks of its own result. The ramp fit has both.");
        }
        TESTS.stream()
                .flatMap(kind -> result.section(kind).stream())
                .flatMap(section -> section.remarks(result).stream())
                .forEach(remark -> html.note(Wording.sentence(remark)));
        html.raw("</div>");
    }
}
