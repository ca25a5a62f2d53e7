package org.flatcorr.analysis.validation;

import java.util.List;
import java.util.function.Function;

/** Tables of the validation, and the runs that they are made from. */
interface Section {
    List<Run> runs();

    /** Adds the tables; {@code results} has each of {@link #runs}. */
    void print(Function<Run, Pooled> results, Page page);
}
