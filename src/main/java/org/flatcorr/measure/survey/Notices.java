package org.flatcorr.measure.survey;

import java.util.function.Consumer;

/**
 * Where the checks and choices of a run report.
 *
 * @param warnings takes what the user must look into
 * @param notes takes what is merely printed with the result, such as why a frame was left out
 */
public record Notices(Consumer<String> warnings, Consumer<String> notes) {
    public void warn(String warning) {
        warnings.accept(warning);
    }

    public void note(String note) {
        notes.accept(note);
    }
}
