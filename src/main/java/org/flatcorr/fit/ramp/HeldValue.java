package org.flatcorr.fit.ramp;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.flatcorr.fit.pooled.Constraint;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.option.UnitSlip;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/**
 * A quantity that the fit holds instead of measuring, in its printed unit. Quantities that are means of parameters,
 * such as {@code alpha}, hold only that mean. See "Held values" in docs/ramp-fit.md.
 */
public record HeldValue(Quantity quantity, double value) {
    public static final Syntax<HeldValue> SYNTAX =
            Syntax.of("KEY=VALUE", HeldValue::parse, held -> held.quantity.key() + "=" + held.value);

    /** Larger values, in % and in ppm/e, are beyond any detector, and beyond the model. */
    private static final double LARGEST_COUPLING = 20;

    private static final double LARGEST_PER_ELECTRON = 100;

    /**
     * An option's values, checked, for a fit whose x is the fast axis.
     *
     * @param transposed whether that axis is the files' y
     */
    public static List<HeldValue> of(Option<HeldValue> option, OptionValues values, boolean transposed) {
        List<HeldValue> held = values.all(option).stream()
                .map(one -> transposed ? new HeldValue(Quantities.transposed(one.quantity), one.value) : one)
                .toList();
        for (int count = 2; count <= held.size(); count++) {
            double[][] rows = held.subList(0, count).stream()
                    .map(one -> RampModel.PARAMETERS.vector(weights(one.quantity)))
                    .toArray(double[][]::new);
            if (new SingularValueDecomposition(new Array2DRowRealMatrix(rows)).getRank() < count) {
                throw new OptionException(
                        option,
                        "Option " + option.name() + " holds "
                                + values.all(option).get(count - 1).quantity.key()
                                + ", which the values before it settle already. Leave one out.");
            }
        }
        return held;
    }

    /** The warning that it is plainly in another unit, if it is. */
    public Optional<String> unitWarning(Option<HeldValue> option) {
        String subject = quantity.key() + " in option " + option.name();
        return switch (scaling(quantity)) {
            case PER_ELECTRON -> UnitSlip.PPM_PER_ELECTRON.warning(subject, value);
            case OVER_GAIN ->
                List.of(Quantities.ALPHA, Quantities.ALPHA_H, Quantities.ALPHA_V)
                                .contains(quantity)
                        ? UnitSlip.PERCENT.warning(subject, value)
                        : UnitSlip.DIAGONAL_PERCENT
                                .warning(subject, value)
                                .filter(any -> quantity.equals(Quantities.ALPHA_D));
            case INVERSE_GAIN, VARIANCE -> Optional.empty();
        };
    }

    /** Whether it settles this parameter by itself. */
    boolean settles(Parameter parameter) {
        return parameter.quantity().equals(Optional.of(quantity));
    }

    /**
     * The condition on the model's parameters, where {@code resetRate} is the true rate at the reset over the
     * {@link RampConditions#rate}.
     */
    Constraint constraint(double resetRate) {
        Map<Parameter, Double> weights = weights(quantity);
        return switch (scaling(quantity)) {
            case INVERSE_GAIN -> new Constraint(weights, 1 / (value * resetRate));
            case OVER_GAIN -> {
                // α/g − value·(1/g) = 0
                weights.put(Parameter.INVERSE_GAIN, -value * Detector.PERCENT);
                yield new Constraint(weights, 0);
            }
            case PER_ELECTRON -> new Constraint(weights, value * Detector.PPM);
            case VARIANCE -> new Constraint(weights, value);
        };
    }

    /** The parameters whose mean a quantity is, with their shares; none if it is no such mean. */
    private static Map<Parameter, Double> weights(Quantity quantity) {
        Map<Parameter, Double> weights = new LinkedHashMap<>();
        RampModel.PARAMETERS.all().stream()
                .filter(parameter -> parameter.quantity().equals(Optional.of(quantity)))
                .forEach(parameter -> weights.put(parameter, 1.0));
        if (quantity.equals(Quantities.ALPHA)) {
            weights.put(Parameter.ALPHA_H, 0.5);
            weights.put(Parameter.ALPHA_V, 0.5);
        }
        for (Parameter parameter : Parameter.KERNEL) {
            Kernel one = RampModel.PARAMETERS.kernel(RampModel.PARAMETERS.vector(Map.of(parameter, Detector.PPM)));
            Quantities.BFE.forEach(one, (other, share) -> {
                if (other.equals(quantity) && share != 0) {
                    weights.put(parameter, share);
                }
            });
        }
        return weights;
    }

    private static Parameter.Scaling scaling(Quantity quantity) {
        return weights(quantity).keySet().iterator().next().scaling();
    }

    private static HeldValue parse(String text) {
        String[] parts = text.split("=", 2);
        Quantity quantity = Quantities.byKey(parts[0].strip())
                .filter(found -> parts.length == 2 && !weights(found).isEmpty())
                .orElseThrow(() -> new IllegalArgumentException("expected KEY=VALUE, where KEY is " + keys()));
        return new HeldValue(
                quantity,
                switch (scaling(quantity)) {
                    case INVERSE_GAIN -> Syntax.parseReal(parts[1], 1e-3, 1e4);
                    case OVER_GAIN -> Syntax.parseReal(parts[1], -LARGEST_COUPLING, LARGEST_COUPLING);
                    case PER_ELECTRON -> Syntax.parseReal(parts[1], -LARGEST_PER_ELECTRON, LARGEST_PER_ELECTRON);
                    case VARIANCE -> Syntax.parseReal(parts[1], 0, Double.MAX_VALUE);
                });
    }

    private static String keys() {
        return Quantities.ALL.stream()
                        .filter(quantity -> !Quantities.BFE.all().contains(quantity)
                                && !weights(quantity).isEmpty())
                        .map(Quantity::key)
                        .collect(Collectors.joining(", "))
                + ", or one of the kernel's, such as bfe_0_0 and bfe_avg_1_0";
    }
}
