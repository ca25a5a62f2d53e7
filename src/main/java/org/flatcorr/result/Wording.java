package org.flatcorr.result;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.flatcorr.base.Text;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/** The phrases that the page, the text summary and ImageJ's windows share. */
public final class Wording {
    /** How maps and kernels are drawn everywhere. */
    public static final String ORIENTATION = "The file's first row (y = 0) is at the top";

    private static final Map<Quantity, String> SYMBOLS = Map.ofEntries(
            Map.entry(Quantities.ALPHA, "α"),
            Map.entry(Quantities.ALPHA_H, "α_H"),
            Map.entry(Quantities.ALPHA_V, "α_V"),
            Map.entry(Quantities.ALPHA_D, "α_D"),
            Map.entry(Quantities.BETA, "β"),
            Map.entry(Quantities.NLIPC_H, "α′_H"),
            Map.entry(Quantities.NLIPC_V, "α′_V"),
            Map.entry(Quantities.SUM_A, "Σa"),
            Map.entry(Quantities.CORR_H, "C_H"),
            Map.entry(Quantities.CORR_V, "C_V"),
            Map.entry(Quantities.BFE.at(0, 0), "a′(0,0)"),
            Map.entry(Quantities.IPNL.at(0, 0), "[K²a′ + KK′](0,0)"));

    /** The labels with formulas. The quantities' own descriptions are ASCII, since they go into FITS headers. */
    private static final Map<Quantity, String> TYPESET = Map.of(
            Quantities.M2_A00, "Method 2a: a(0,0) = 3β − slope",
            Quantities.M2_BETA, "Method 2b: β + 4(1+3α)α′",
            Quantities.M2_SUM_A, "Method 2b: Σa + 8(1+3α)α′",
            Quantities.M3_IPNL, "Method 3: [K²a′ + 2KK′]<1,0> − αΣa");

    private Wording() {}

    /** What was analysed and how, in two short lines. */
    public static List<String> overview(Result result) {
        Provenance from = result.provenance();
        Grid grid = result.grid();
        String fit = from.fit().map(name -> "; " + Syntax.word(name) + " fit").orElse("");
        String model =
                from.model().map(name -> ", " + Syntax.word(name) + " model").orElse("");
        return List.of(
                exposures(from) + " of " + from.geometry().width() + "x"
                        + from.geometry().height() + " pixels" + fit + model,
                result.goodSuperPixels() + " of " + count(grid.count(), "super-pixel") + " good (" + grid.columns()
                        + "x" + grid.rows() + " grid)");
    }

    /** The numbers of exposures, without a kind of which there is none. */
    private static String exposures(Provenance from) {
        String lit = count(from.flats().size(), from.study().exposure());
        String darks = count(from.darks().size(), "dark");
        if (from.darks().isEmpty()) {
            return lit;
        }
        return from.flats().isEmpty() ? darks : lit + " and " + darks;
    }

    /** What a quantity is called in this result. Use it, and not the quantity's own description, wherever a value is shown. */
    public static String label(Result result, Quantity quantity) {
        if (quantity.equals(Quantities.GAIN)) {
            return gainLabel(result.provenance());
        }
        if (quantity.equals(kernelCentre(result))) {
            return "Kernel centre " + symbol(kernel(result)) + "(0,0)";
        }
        return TYPESET.getOrDefault(quantity, quantity.description());
    }

    /** What the fit corrected the gain for. */
    private static String gainLabel(Provenance from) {
        if (from.fit().isEmpty()) {
            return Quantities.GAIN.description();
        }
        if (leavesKernelOut(from)) {
            return "Gain, corrected for IPC and non-linearity alone";
        }
        return from.fit().get() == Fit.ADVANCED && from.model().equals(Optional.of(Order.LEADING))
                ? "Gain, corrected to first order"
                : "Gain, fully corrected";
    }

    /** The one "kernel centre" that is shown by default: a′(0,0) where the fit gives it, else that of [K²a′ + KK′]. */
    public static Quantity kernelCentre(Result result) {
        return kernel(result).at(0, 0);
    }

    /** The kernel whose centre that is. */
    public static Quantities.KernelQuantities kernel(Result result) {
        return result.find(Quantities.BFE.at(0, 0)).isPresent() ? Quantities.BFE : Quantities.IPNL;
    }

    public static String symbol(Quantities.KernelQuantities kernel) {
        return kernel.equals(Quantities.BFE) ? "a′" : "[K²a′ + KK′]";
    }

    /** A quantity's symbol, if the documents give it one. */
    public static Optional<String> symbol(Quantity quantity) {
        return Optional.ofNullable(SYMBOLS.get(quantity));
    }

    /** The head of a narrow column of a quantity's values. */
    public static String heading(Quantity quantity) {
        String name = quantity.equals(Quantities.GAIN)
                ? "Gain"
                : quantity.equals(Quantities.READ_NOISE)
                        ? "Read noise"
                        : symbol(quantity).orElse(quantity.key());
        return name + (quantity.unit().isEmpty() ? "" : " (" + quantity.unit() + ")");
    }

    /** The columns that a result opens with. Of the two kernels, only the default one is among them. */
    public static List<Column> headline(Result result) {
        return result.provenance().study().headline().stream()
                .filter(quantity -> !isOfOtherKernel(result, quantity))
                .flatMap(quantity -> result.find(quantity).stream())
                .toList();
    }

    /** Whether a quantity belongs to the kernel that is not shown by default. */
    public static boolean isOfOtherKernel(Result result, Quantity quantity) {
        return kernel(result).equals(Quantities.BFE) && Quantities.IPNL.all().contains(quantity);
    }

    public static String finding(Verdict.Kind kind) {
        return switch (kind) {
            case BFE -> "Brighter-fatter effect";
            case NLIPC -> "Non-linear IPC";
            case MIXED -> "Brighter-fatter effect and non-linear IPC";
            case NONE -> "No inter-pixel non-linearity detected";
            case INCONCLUSIVE -> "Inconclusive";
        };
    }

    public static String hypothesis(Mechanism mechanism) {
        return switch (mechanism) {
            case BFE -> "BFE";
            case NLIPC -> "NL-IPC";
            case NONE -> "Neither";
        };
    }

    public static String value(Estimate estimate) {
        return Double.isFinite(estimate.value()) ? estimate.toString() : "n/a";
    }

    public static String value(Estimate estimate, Quantity quantity) {
        return Double.isFinite(estimate.value()) ? (estimate + " " + quantity.unit()).strip() : value(estimate);
    }

    /** The detector-wide value. One without an error has three figures, or all before its decimal point. */
    public static String value(Column column) {
        Estimate estimate = column.detector();
        if (!Double.isFinite(estimate.value()) || !Double.isNaN(estimate.error())) {
            return value(estimate);
        }
        double size = Math.abs(estimate.value());
        return Text.format(size == 0 || (size >= 100 && size < 1e7) ? "%.0f" : "%.3g", estimate.value());
    }

    /** The detector-wide value with its unit, as a caption prints it. */
    public static String withUnit(Column column) {
        String unit =
                Double.isFinite(column.detector().value()) ? column.quantity().unit() : "";
        return minus(value(column) + " " + unit).strip();
    }

    /** The detector-wide value as the page prints it. */
    public static String printed(Column column) {
        return minus(value(column));
    }

    /** A value as the page prints it. */
    public static String printed(Estimate estimate) {
        return minus(value(estimate));
    }

    /** A printed value cut before its ±. The second part is empty if there is none, or both share an exponent. */
    public static List<String> valueAndError(String text) {
        int split = text.startsWith("(") ? -1 : text.indexOf(" ±");
        return split < 0 ? List.of(text, "") : List.of(text.substring(0, split), text.substring(split));
    }

    /** The detector-wide value, or NaN if the result has none. */
    public static Estimate estimate(Result result, Quantity quantity) {
        return result.find(quantity).map(Column::detector).orElse(new Estimate(Double.NaN, Double.NaN));
    }

    /** What a reader must know before quoting the values of a fit that holds some, or leaves the kernel out. */
    public static Optional<String> caveat(Result result) {
        Provenance from = result.provenance();
        if (from.fit().equals(Optional.of(Fit.RAMP))) {
            return from.setting("fix").map(held -> "Held, and not measured: " + held + ".");
        }
        return leavesKernelOut(from)
                ? Optional.of(
                        "This fit does not correct gain and IPC for the kernel, and their errors leave out that bias.")
                : Optional.empty();
    }

    private static boolean leavesKernelOut(Provenance from) {
        return from.fit().equals(Optional.of(Fit.BASIC))
                || (from.fit().equals(Optional.of(Fit.ADVANCED))
                        && from.mechanism().equals(Optional.of(Mechanism.NONE)));
    }

    /** What the numbers after a value are, if the result has two kinds of error. */
    public static Optional<String> errorKey(Result result) {
        return result.columns().stream()
                        .anyMatch(column -> !Double.isNaN(column.detector().systematic()))
                ? Optional.of(
                        "Of two errors, the first is statistical and the second systematic. A systematic error of zero means that no check found any.")
                : Optional.empty();
    }

    /** Numbers with a typographer's minus sign. */
    public static String minus(String numbers) {
        return numbers.replace('-', '−');
    }

    /** How many super-pixels were rejected for each reason, the commonest first. */
    public static List<Map.Entry<String, Integer>> rejections(Result result) {
        Map<String, Integer> counts = new TreeMap<>();
        for (SuperPixel superPixel : result.superPixels()) {
            if (!superPixel.isGood()) {
                counts.merge(superPixel.status(), 1, Integer::sum);
            }
        }
        return counts.entrySet().stream()
                .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
                .toList();
    }

    /** The columns that are no part of a kernel. */
    public static List<Column> scalars(Result result) {
        Set<String> kernels = new HashSet<>();
        Quantities.IPNL.all().forEach(quantity -> kernels.add(quantity.key()));
        Quantities.BFE.all().forEach(quantity -> kernels.add(quantity.key()));
        return result.columns().stream()
                .filter(column -> !kernels.contains(column.quantity().key()))
                .toList();
    }

    /** Those, and after β the default kernel centre. */
    public static List<Column> listed(Result result) {
        List<Column> columns = new ArrayList<>(scalars(result));
        int place = columns.stream().map(Column::quantity).toList().indexOf(Quantities.BETA) + 1;
        result.find(kernelCentre(result)).ifPresent(centre -> columns.add(place == 0 ? columns.size() : place, centre));
        return columns;
    }

    /** A remark with its full stop. */
    public static String sentence(String remark) {
        return remark.endsWith(".") ? remark : remark + ".";
    }

    public static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
