package org.flatcorr.option;

import org.flatcorr.base.InputException;

/** Bad input that one option caused, or can mend. A host uses the option to point at the place where it was set. */
public final class OptionException extends InputException {
    private static final long serialVersionUID = 1L;

    private final transient Option<?> option;

    public OptionException(Option<?> option, String message) {
        this(option, message, null);
    }

    public OptionException(Option<?> option, String message, Throwable cause) {
        super(message, cause);
        this.option = option;
    }

    public Option<?> option() {
        return option;
    }
}
