package org.flatcorr.simulate.settings;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.base.InputException;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.Variation.VariationShape;
import org.flatcorr.simulate.settings.Variation.Varied;

/** How each property of a detector varies over the pixels that collect charge. */
public final class Variations {
    private final Map<Varied, FactorMap> maps = new EnumMap<>(Varied.class);

    /** The maps that {@link SimulationOptions#VARY} asks for; an {@link InputException} if one could have no effect. */
    public Variations(OptionValues values, Geometry geometry, Region field, Deviates random) {
        List<Variation> all = given(values);
        for (Variation variation : all) {
            if (variation.shape() == VariationShape.CHANNELS && geometry.channels() == 1) {
                throw new InputException(
                        "Option vary is " + variation + ", but the array has one channel. Give more with channels.");
            }
            if (isZero(variation.what(), values)) {
                throw new InputException("Option vary is " + variation + ", but " + Syntax.word(variation.what())
                        + " is zero, so that no percentage changes it. Give it a value.");
            }
        }
        for (Varied what : Varied.values()) {
            List<Variation> own =
                    all.stream().filter(variation -> variation.what() == what).toList();
            maps.put(
                    what,
                    new FactorMap(
                            own,
                            geometry,
                            field,
                            random.branch(Deviates.Purpose.PIXEL_FACTORS)
                                    .branch(what.name().hashCode())));
        }
    }

    public FactorMap of(Varied what) {
        return maps.get(what);
    }

    /** Whether any of these properties varies. */
    public boolean affect(Varied... properties) {
        return Arrays.stream(properties).anyMatch(what -> of(what).varies());
    }

    static List<Variation> given(OptionValues values) {
        return values.all(SimulationOptions.VARY).stream().flatMap(List::stream).toList();
    }

    private static boolean isZero(Varied what, OptionValues values) {
        Detector detector = DetectorSettings.detector(values);
        return switch (what) {
            case GAIN, LIGHT -> false;
            case ALPHA -> detector.ipc().horizontal() == 0 && detector.ipc().vertical() == 0;
            case ALPHA_D -> detector.ipc().diagonal() == 0;
            case BETA ->
                !values.has(SimulationOptions.RESPONSE_POINTS)
                        && detector.nonLinearity().stream().allMatch(term -> term == 0);
            case BFE -> detector.bfe().largestMagnitude() == 0;
            case SUM_A -> detector.sumA() == 0;
            case NLIPC -> detector.nlIpc().largestMagnitude() == 0;
        };
    }
}
