package org.flatcorr.fit.pooled;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.result.quantity.Quantity;

/**
 * The unknowns of one fit. The solver holds their values in plain vectors, and only this class knows which element is
 * which. Every set starts with the gain, the IPC and the kernel.
 */
public final class ParameterSet {
    private final List<Parameter> all;
    private final Map<String, Integer> places = new HashMap<>();

    /** The gain, the three IPC couplings, the 25 values of a kernel, and {@code more}. */
    public ParameterSet(List<Parameter> more) {
        all = Stream.of(
                        List.of(Parameter.INVERSE_GAIN, Parameter.ALPHA_H, Parameter.ALPHA_V, Parameter.ALPHA_D),
                        Parameter.KERNEL,
                        more)
                .flatMap(List::stream)
                .toList();
        all.forEach(parameter -> places.put(parameter.name(), places.size()));
    }

    /** In the order of a vector's elements. */
    public List<Parameter> all() {
        return all;
    }

    public int size() {
        return all.size();
    }

    public int indexOf(Parameter parameter) {
        return places.get(parameter.name());
    }

    /** One parameter of a vector, in the units of its {@link Parameter.Scaling}. */
    public double get(double[] vector, Parameter parameter) {
        return vector[indexOf(parameter)];
    }

    /** The vector that has these values, and zero for every other parameter. */
    public double[] vector(Map<Parameter, Double> values) {
        return all.stream()
                .mapToDouble(parameter -> values.getOrDefault(parameter, 0.0))
                .toArray();
    }

    public double inverseGain(double[] vector) {
        return get(vector, Parameter.INVERSE_GAIN);
    }

    /** The same parameters with the gain divided by {@code factor}. The IPC stays as it is. */
    public double[] withGainOver(double[] vector, double factor) {
        double[] out = vector.clone();
        for (int i = 0; i < out.length; i++) {
            out[i] *= switch (all.get(i).scaling()) {
                case INVERSE_GAIN, OVER_GAIN -> factor;
                case PER_ELECTRON, VARIANCE -> 1;
            };
        }
        return out;
    }

    /** Each parameter that has a quantity, in that quantity's unit. */
    public Map<Quantity, Double> reported(double[] vector) {
        Map<Quantity, Double> values = new HashMap<>();
        for (Parameter parameter : all) {
            double value = get(vector, parameter);
            parameter
                    .quantity()
                    .ifPresent(quantity -> values.put(
                            quantity,
                            switch (parameter.scaling()) {
                                case INVERSE_GAIN -> 1 / value;
                                case OVER_GAIN -> value / inverseGain(vector) / Detector.PERCENT;
                                case PER_ELECTRON -> value / Detector.PPM;
                                case VARIANCE -> value;
                            }));
        }
        return values;
    }

    public Kernel kernel(double[] vector) {
        return Kernel.measured(vector, indexOf(Parameter.KERNEL.get(0)));
    }

    /** A linear detector with the vector's gain and IPC, whose signal rises by {@code rate} DN per frame time. */
    public Detector detector(double[] vector, double rate, Kernel nlIpc, Kernel bfe, double sumA) {
        double gain = 1 / inverseGain(vector);
        Ipc ipc = new Ipc(
                get(vector, Parameter.ALPHA_H) * gain,
                get(vector, Parameter.ALPHA_V) * gain,
                get(vector, Parameter.ALPHA_D) * gain);
        return new Detector(gain, gain * rate, ipc, nlIpc, bfe, sumA, List.of());
    }

    /** {@link Parameter#nudge} for one element of a vector. */
    double nudge(int index, double[] vector, double rate, double duration) {
        return all.get(index).nudge(inverseGain(vector), rate, duration);
    }
}
