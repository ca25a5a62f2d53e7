package org.flatcorr.verify.accuracy;

import java.util.List;
import java.util.function.Function;

/** Tables of the validation, and the runs that they are made from. */
interface ValidationSection {
    List<Run> runs();

    /** Adds the tables; {@code results} has each of {@link #runs}. */
    void print(Function<Run, Pooled> results, ValidationPage page);
}
