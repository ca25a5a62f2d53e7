package org.flatcorr.simulate.settings;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;

/** One way in which a property changes over the array: by the factor 1 + percent/100 · u(x)·v(y). */
public record Variation(Varied what, VariationShape shape, double percent) {
    /** What can vary. */
    public enum Varied {
        GAIN,
        /** α_H and α_V. */
        ALPHA,
        ALPHA_D,
        /** The response's whole departure from linearity. */
        BETA,
        /** The kernel a′, which sums to zero. */
        BFE,
        SUM_A,
        NLIPC,
        /** The illumination, without the dark current. */
        LIGHT
    }

    /** The form of u(x)·v(y). */
    public enum VariationShape {
        /** From −1 at the array's first column to +1 at its last. */
        X,
        /** The same along y. */
        Y,
        /** +½ in the first channel, −½ in the second, and so on. */
        CHANNELS,
        /** 1 in the central rectangle of half the width and height, and 0 outside. */
        PATCH,
        /** sin(2πx/width)·cos(2πy/height). */
        WAVES,
        /** A unit Gaussian that is drawn for each pixel, in {@link FactorMap}. */
        PIXELS
    }

    /** One or more of {@code WHAT:SHAPE:PERCENT}, between commas or spaces. */
    static final Syntax<List<Variation>> SYNTAX = Syntax.of(
            "WHAT:SHAPE:PERCENT",
            text -> Arrays.stream(text.strip().split("[,\\s]+", -1))
                    .map(Variation::parse)
                    .toList(),
            list -> list.stream().map(Variation::toString).collect(Collectors.joining(",")));

    /** Keeps every factor well above zero. */
    private static final double MAX_PERCENT = 90;

    /** The factor at a pixel for which {@link #profile} gives u and v. */
    double factor(double u, double v) {
        return 1 + percent * Detector.PERCENT * u * v;
    }

    /** u at a column, or v at a row. Outside the array the value at its edge holds. */
    double profile(Geometry geometry, Geometry.Axis axis, int coordinate) {
        boolean alongX = axis == Geometry.Axis.X;
        int length = alongX ? geometry.width() : geometry.height();
        int inside = Math.max(0, Math.min(length - 1, coordinate));
        double fraction = (inside + 0.5) / length;
        return switch (shape) {
            case X -> alongX ? 2 * fraction - 1 : 1;
            case Y -> alongX ? 1 : 2 * fraction - 1;
            case CHANNELS -> axis == geometry.fastAxis() ? 0.5 - inside / (length / geometry.channels()) % 2 : 1;
            case PATCH -> fraction >= 0.25 && fraction < 0.75 ? 1 : 0;
            case PIXELS -> 0;
            case WAVES -> alongX ? StrictMath.sin(2 * Math.PI * fraction) : StrictMath.cos(2 * Math.PI * fraction);
        };
    }

    @Override
    public String toString() {
        return Syntax.word(what) + ":" + Syntax.word(shape) + ":" + Text.number(percent);
    }

    private static Variation parse(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length != 3) {
            throw new IllegalArgumentException("expected WHAT:SHAPE:PERCENT, such as gain:channels:2.5");
        }
        return new Variation(
                Syntax.choice(Varied.class).parser().apply(parts[0].replace('_', '-')),
                Syntax.choice(VariationShape.class).parser().apply(parts[1]),
                Syntax.parseReal(parts[2], -MAX_PERCENT, MAX_PERCENT));
    }
}
