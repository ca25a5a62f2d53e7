package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;

/** Tables of the validation, and the runs that they are made from. */
interface ValidationSection {
    /** Characterizes one simulated array, which it does not keep. */
    interface ArrayRunner {
        /** Whether the heap can hold the ramps of such a simulation. */
        boolean holds(OptionValues simulation);

        Result characterize(String title, OptionValues simulation, OptionValues analysis);
    }

    /** The runs that it may share with other sections. One that has a {@link ArrayRunner} makes its own. */
    default List<Run> runs() {
        return List.of();
    }

    /** Adds the tables; {@code results} has each of {@link #runs}. */
    void print(Function<Run, Pooled> results, ValidationPage page);
}
