package org.flatcorr.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.Sections;

/** A result as lines of text, for a terminal or a log. Warnings are left to the host, which has shown them already. */
public final class TextSummary {
    private static final int WIDTH = 100;
    private static final int KEY_WIDTH = 17;
    private static final int UNIT_WIDTH = 6;

    private TextSummary() {}

    public static String of(Result result) {
        List<String> lines = opening(result);
        lines.add("");
        values(result, lines);
        KernelView.defaultFirst(result).forEach(kernel -> kernel(kernel, lines));
        lines.add("");
        Wording.errorKey(result).ifPresent(key -> lines.addAll(wrap(key)));
        return close(result, lines);
    }

    /** Without the values, for a host that shows those in a table. */
    public static String brief(Result result) {
        return close(result, opening(result));
    }

    private static List<String> opening(Result result) {
        List<String> lines = new ArrayList<>();
        String name = result.provenance().detector();
        if (!name.isBlank()) {
            lines.add(name.replaceAll("\\p{Cc}", " "));
        }
        lines.addAll(Wording.overview(result));
        Wording.rejections(result).stream()
                .limit(3)
                .forEach(reason -> lines.add("  " + reason.getValue() + " rejected: " + reason.getKey()));
        return lines;
    }

    private static String close(Result result, List<String> lines) {
        Wording.caveat(result).ifPresent(lines::add);
        Sections.remarks(result).forEach(remark -> lines.addAll(wrap(remark)));
        result.verdict().ifPresent(verdict -> verdict("Verdict", verdict, lines));
        result.section(MechanismSlopes.KIND)
                .map(MechanismSlopes::verdict)
                .filter(tests -> !result.verdict().equals(Optional.of(tests)))
                .ifPresent(tests -> verdict("The three tests", tests, lines));
        return String.join("\n", lines).stripTrailing() + "\n";
    }

    private static void values(Result result, List<String> lines) {
        List<Column> columns = Wording.listed(result);
        int keys =
                Math.max(KEY_WIDTH, widest(columns, column -> column.quantity().key()));
        int width = widest(columns, Wording::value);
        int units =
                Math.max(UNIT_WIDTH, widest(columns, column -> column.quantity().unit()));
        for (Column column : columns) {
            Quantity quantity = column.quantity();
            lines.add(Text.format(
                    "%-" + keys + "s %" + width + "s %-" + units + "s %s",
                    quantity.key(),
                    Wording.value(column),
                    quantity.unit(),
                    Wording.label(result, quantity)));
        }
    }

    private static int widest(List<Column> columns, Function<Column, String> cell) {
        return Math.max(
                1, columns.stream().map(cell).mapToInt(String::length).max().orElse(1));
    }

    private static void kernel(KernelView kernel, List<String> lines) {
        lines.add("");
        lines.add(kernel.title() + " (" + kernel.unit() + ")");
        StringBuilder header = new StringBuilder("       ");
        for (int dx = -KernelView.RADIUS; dx <= KernelView.RADIUS; dx++) {
            header.append(Text.format("%10s", "dx=" + dx));
        }
        lines.add(header.toString());
        for (int dy = -KernelView.RADIUS; dy <= KernelView.RADIUS; dy++) {
            StringBuilder row = new StringBuilder(Text.format("  %-5s", "dy=" + dy));
            for (int dx = -KernelView.RADIUS; dx <= KernelView.RADIUS; dx++) {
                row.append(Text.format("%10.4f", kernel.at(dx, dy).value()));
            }
            lines.add(row.toString());
        }
        StringJoiner averages = new StringJoiner("   ").add("(0,0) " + Wording.value(kernel.at(0, 0)));
        kernel.averages().forEach((lag, average) -> averages.add(lag + " " + Wording.value(average)));
        wrap(averages.toString(), "   ").forEach(line -> lines.add("  " + line));
    }

    private static void verdict(String source, Verdict verdict, List<String> lines) {
        lines.addAll(wrap(source + ": " + Syntax.word(verdict.kind()) + ". " + verdict.statement()));
    }

    /** A paragraph as lines no wider than the summary's. */
    public static List<String> wrap(String text) {
        return wrap(text, " ");
    }

    private static List<String> wrap(String text, String gap) {
        List<String> lines = new ArrayList<>();
        for (String word : text.split(gap, -1)) {
            int last = lines.size() - 1;
            if (last >= 0 && lines.get(last).length() + gap.length() + word.length() <= WIDTH) {
                lines.set(last, lines.get(last) + gap + word);
            } else {
                lines.add(word);
            }
        }
        return lines;
    }
}
