package org.flatcorr.analysis.correct;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.flatcorr.option.Syntax;

/** What can be corrected, in the order in which it is done: the reverse of that in which the detector acts. */
public enum CorrectionStep {
    LINEARITY,
    IPC,
    BFE,
    GAIN;

    /** Steps between commas. Their order does not matter. */
    public static final Syntax<Set<CorrectionStep>> SYNTAX = Syntax.of(
            "linearity,ipc,bfe,gain",
            text -> Arrays.stream(text.split(",", -1))
                    .map(word -> Syntax.choice(CorrectionStep.class).parser().apply(word.strip()))
                    .collect(Collectors.toCollection(() -> EnumSet.noneOf(CorrectionStep.class))),
            CorrectionStep::words);

    /** Such as {@code linearity,ipc}. */
    public static String words(Set<CorrectionStep> steps) {
        return steps.stream().sorted().map(Syntax::word).collect(Collectors.joining(","));
    }
}
