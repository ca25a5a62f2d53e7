package org.flatcorr.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.HotPixels;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.stats.Estimate;

/**
 * Everything that one characterization found. Maps and kernels are oriented as the files are.
 *
 * @param superPixels in the grid's order, as every map is
 * @param columns in the order of {@code Quantities.ALL}
 * @param verdict empty when nothing was run that could tell
 */
public record Result(
        Provenance provenance,
        Grid grid,
        List<SuperPixel> superPixels,
        List<Column> columns,
        Optional<Verdict> verdict,
        Optional<Goodness> goodness,
        Optional<MeanRamp> meanRamp,
        Optional<MechanismSlopes> tests,
        List<String> warnings,
        Optional<HotPixels> hotPixels) {

    /** A result without hot pixels. */
    public Result(
            Provenance provenance,
            Grid grid,
            List<SuperPixel> superPixels,
            List<Column> columns,
            Optional<Verdict> verdict,
            Optional<Goodness> goodness,
            Optional<MeanRamp> meanRamp,
            Optional<MechanismSlopes> tests,
            List<String> warnings) {
        this(provenance, grid, superPixels, columns, verdict, goodness, meanRamp, tests, warnings, Optional.empty());
    }

    public Optional<Column> find(Quantity quantity) {
        return columns.stream()
                .filter(column -> column.quantity().key().equals(quantity.key()))
                .findFirst();
    }

    /** The column of a quantity that this result is known to hold. */
    public Column column(Quantity quantity) {
        return find(quantity).orElseThrow(() -> new IllegalArgumentException("no " + quantity.key() + " was measured"));
    }

    /** The detector-wide value of a quantity that this result is known to hold. */
    public Estimate estimate(Quantity quantity) {
        return column(quantity).detector();
    }

    public Result withProvenance(Provenance other) {
        return new Result(other, grid, superPixels, columns, verdict, goodness, meanRamp, tests, warnings, hotPixels);
    }

    /** This result with more warnings, ahead of its own. */
    public Result withWarnings(List<String> more) {
        return new Result(
                provenance,
                grid,
                superPixels,
                columns,
                verdict,
                goodness,
                meanRamp,
                tests,
                Stream.concat(more.stream(), warnings.stream()).toList(),
                hotPixels);
    }

    public int goodSuperPixels() {
        return (int) superPixels.stream().filter(SuperPixel::isGood).count();
    }
}
