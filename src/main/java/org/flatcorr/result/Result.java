package org.flatcorr.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * Everything that one characterization found. Maps and kernels are oriented as the files are.
 *
 * @param superPixels in the grid's order, as every map is
 * @param columns in the order of {@link Quantities#ALL}
 * @param verdict empty when nothing was run that could tell
 * @param sections at most one of each kind, in any order
 */
public record Result(
        Provenance provenance,
        Grid grid,
        List<SuperPixel> superPixels,
        List<Column> columns,
        Optional<Verdict> verdict,
        List<Section> sections,
        List<String> warnings) {
    public Optional<Column> find(Quantity quantity) {
        return Column.find(columns, quantity);
    }

    /** The column of a quantity that this result is known to hold. */
    public Column column(Quantity quantity) {
        return find(quantity).orElseThrow(() -> new IllegalArgumentException("no " + quantity.key() + " was measured"));
    }

    /** The detector-wide value of a quantity that this result is known to hold. */
    public Estimate estimate(Quantity quantity) {
        return column(quantity).detector();
    }

    public <S extends Section> Optional<S> section(SectionKind<S> kind) {
        return sections.stream()
                .filter(kind.type()::isInstance)
                .map(kind.type()::cast)
                .findFirst();
    }

    public Result with(Section section) {
        return new Result(
                provenance, grid, superPixels, columns, verdict, joined(sections, List.of(section)), warnings);
    }

    public Result withProvenance(Provenance other) {
        return new Result(other, grid, superPixels, columns, verdict, sections, warnings);
    }

    public Result withVerdict(Optional<Verdict> other) {
        return new Result(provenance, grid, superPixels, columns, other, sections, warnings);
    }

    /** This result with more columns, each in its place. */
    public Result withColumns(List<Column> more) {
        return new Result(
                provenance, grid, superPixels, Column.sorted(joined(columns, more)), verdict, sections, warnings);
    }

    /** This result with more warnings, after its own. */
    public Result withWarnings(List<String> more) {
        return new Result(provenance, grid, superPixels, columns, verdict, sections, joined(warnings, more));
    }

    /** This result with more warnings, ahead of its own. */
    public Result withWarningsFirst(List<String> more) {
        return new Result(provenance, grid, superPixels, columns, verdict, sections, joined(more, warnings));
    }

    public int goodSuperPixels() {
        return (int) superPixels.stream().filter(SuperPixel::isGood).count();
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
