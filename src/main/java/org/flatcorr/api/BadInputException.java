package org.flatcorr.api;

import java.util.function.Supplier;
import org.flatcorr.base.InputException;

/** Files, images or options that cannot be used. The message names the input, the cause, and what to do. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BadInputException(String message) {
        super(message);
    }

    BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    static <T> T from(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException e) {
            throw new BadInputException(e.getMessage(), e);
        }
    }
}
