package org.flatcorr.base;

/** Bad usage or bad input. The message names the file or option, the cause and what to do; users see nothing else. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
