package org.flatcorr.verify.accuracy;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;

/** Markdown tables, with a count of the targets that they mark. */
final class ValidationPage {
    private static final int WIDTH = 120;
    private static final double FLAGGED = 3;

    /** The chance that correct code misses a target in one table. With a dozen tables, one run in a hundred does. */
    static final double FALSE_ALARM = 0.001;

    private final StringBuilder text = new StringBuilder();
    private int met;
    private int missed;

    /** Starts a table under a heading and a paragraph. */
    void table(String heading, String introduction, String... columns) {
        text.append("\n### ").append(heading).append('\n');
        paragraph(introduction);
        text.append('\n');
        row((Object[]) columns);
        text.append("|---".repeat(columns.length)).append("|\n");
    }

    void paragraph(String words) {
        text.append('\n').append(words.replaceAll("(.{1," + WIDTH + "})( |$)", "$1\n"));
    }

    void row(Object... cells) {
        text.append(Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |\n")));
    }

    /** Counts a target, and gives its mark. */
    String target(boolean isMet) {
        met += isMet ? 1 : 0;
        missed += isMet ? 0 : 1;
        return isMet ? "met" : "**missed**";
    }

    Validation.ValidationOutcome outcome() {
        return new Validation.ValidationOutcome(text.toString().strip(), met, missed);
    }

    /** The distance in errors that the worst of so many comparisons exceeds with the chance {@link #FALSE_ALARM}. */
    static double limit(int comparisons) {
        return Gaussian.quantile(1 - FALSE_ALARM / (2 * comparisons));
    }

    /** That limit, and where it comes from. */
    static String limitInWords(int comparisons) {
        return Text.format("%.1fσ, the limit for %d comparisons", limit(comparisons), comparisons);
    }

    static String key(Quantity quantity) {
        return "`" + quantity.key() + "`";
    }

    /** A distance in errors, in bold if it is above 3 or is not a number. */
    static String sigmas(double pull) {
        return Text.format(Math.abs(pull) <= FLAGGED ? "%+.1fσ" : "**%+.1fσ**", pull);
    }

    /** A distance from the truth in errors, and in % of the truth unless that is 0. */
    static String distance(Estimate measured, double truth) {
        return (truth == 0 ? "" : Text.format("%+.3f%%, ", 100 * (measured.value() / truth - 1)))
                + sigmas(measured.pull(truth));
    }

    /** A true value, without the digits that rounding leaves. */
    static String truth(double value) {
        return Text.number(Math.rint(value * 1e4) / 1e4 + 0.0);
    }
}
