package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.fit.response.Response;
import org.flatcorr.fit.response.ResponseFit;
import org.flatcorr.fit.tiles.TileSelection;

/** The response curve of each tile and of the detector, and the {@link RampConditions} that follow from them. */
final class RampCurves {
    private final RampData data;
    private final ResponseFit response;
    private final Response detector;
    private final List<FlatGroup> comparisons;
    private final List<FlatGroup> levels;

    /** The {@link RampConditions#rate} of a tile as bright as the detector's mean. */
    private final double rate;

    /** What the detector's mean tile gains in each comparison and each lamp level, and per frame time in the darks. */
    private final double[] comparisonRises;

    private final double[] levelRises;
    private final double darkRate;

    /**
     * Binds a curve to the data.
     *
     * @param selection the tiles that {@code response} was fitted to
     * @param detector the detector's curve: the response's own, or one close to it
     */
    RampCurves(
            RampData data,
            TileSelection selection,
            ResponseFit response,
            Response detector,
            List<FlatGroup> comparisons) {
        this.data = data;
        this.response = response;
        this.detector = detector;
        this.comparisons = comparisons;
        levels = IntStream.range(0, data.layout().levels())
                .mapToObj(response::level)
                .toList();
        rate = response.curve().slope(0) * comparisons.get(0).meanPace();
        int[] good = selection.good();
        comparisonRises = IntStream.range(0, comparisons.size())
                .mapToDouble(c -> selection.mean(good, tile -> data.comparisonRise(tile, c)))
                .toArray();
        levelRises = IntStream.range(0, levels.size())
                .mapToDouble(k -> selection.mean(good, tile -> data.levelRise(tile, k)))
                .toArray();
        darkRate = selection.mean(good, data::darkRate);
    }

    ResponseFit response() {
        return response;
    }

    /** The number of lamp levels. */
    int levels() {
        return levels.size();
    }

    /** The detector's curve, in DN. */
    Response detector() {
        return detector;
    }

    /** A tile's curve, in DN. */
    Response of(int tile) {
        return unscaled(tile).times(response.scale(tile));
    }

    RampConditions conditions(int tile) {
        double scale = response.scale(tile);
        Response unscaled = unscaled(tile);
        double[] lights = new double[comparisons.size()];
        Arrays.setAll(lights, c -> comparisons.get(c).lightFor(unscaled, data.comparisonRise(tile, c) / scale));
        return new RampConditions(scale * rate, unscaled.times(1 / rate), lights, data.darkRate(tile) / (scale * rate));
    }

    /** The conditions of the detector's mean tile, if its curve were this one. */
    RampConditions conditions(Response curve) {
        double[] lights = new double[comparisons.size()];
        Arrays.setAll(lights, c -> comparisons.get(c).lightFor(curve, comparisonRises[c]));
        return new RampConditions(rate, curve.times(1 / rate), lights, darkRate / rate);
    }

    /** A lamp level's flats, with the light that they have in a tile. */
    FlatGroup flats(int lampLevel, int tile) {
        FlatGroup group = levels.get(lampLevel);
        return group.brighter(group.lightFor(unscaled(tile), data.levelRise(tile, lampLevel) / response.scale(tile)));
    }

    /** A lamp level's flats, with the light that they have in the detector's mean tile if its curve were this one. */
    FlatGroup flats(int lampLevel, Response curve) {
        FlatGroup group = levels.get(lampLevel);
        return group.brighter(group.lightFor(curve, levelRises[lampLevel]));
    }

    /** The flats of the first comparison, which the paper's three tests take. */
    FlatGroup firstComparison() {
        return comparisons.get(0);
    }

    /** The index of the lamp level whose flats end at the highest signal. */
    int furthestLevel() {
        return IntStream.range(0, levels.size())
                .boxed()
                .max(Comparator.comparingDouble(k -> levels.get(k).reach()))
                .orElseThrow();
    }

    /** A tile's curve, as if the tile were as bright as the detector's mean. */
    private Response unscaled(int tile) {
        return detector.plus(response.deviation(tile), 1);
    }
}
