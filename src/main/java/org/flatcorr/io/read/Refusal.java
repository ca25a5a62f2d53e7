package org.flatcorr.io.read;

import java.io.IOException;
import org.flatcorr.base.InputException;

/** Why a file gives no ramp. Parsers throw it, and the code that knows the file's name tells the user. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String advice;
    private final boolean otherContent;

    private Refusal(String reason, String advice, boolean otherContent) {
        super(reason);
        this.advice = advice;
        this.otherContent = otherContent;
    }

    /** A sound file that holds something other than a raw ramp. Found in a folder, it is passed over. */
    static Refusal notARamp(String reason, String advice) {
        return new Refusal(reason, advice, true);
    }

    /** A file that may hold a ramp, and so is never passed over. */
    static Refusal unusable(String reason, String advice) {
        return new Refusal(reason, advice, false);
    }

    static Refusal damaged(String detail) {
        return unusable("the file is damaged: " + detail, "Copy it again from its source");
    }

    static Refusal truncated(String detail) {
        return unusable("the file is truncated: " + detail, "Copy it again from its source");
    }

    static Refusal calibrated(String evidence) {
        return notARamp(
                "the data are already calibrated (" + evidence
                        + "), so gain and non-linearity cannot be measured from them",
                "Give the raw file, in DN (_raw for HST, _uncal for JWST and Roman)");
    }

    static Refusal unreadable(IOException cause) {
        String detail = cause instanceof java.nio.file.AccessDeniedException
                ? "permission denied"
                : cause instanceof java.nio.file.NoSuchFileException ? "no such file" : cause.getMessage();
        return unusable("it cannot be read (" + detail + ")", "Check that it is there and that you may read it");
    }

    boolean isOtherContent() {
        return otherContent;
    }

    InputException about(Object name) {
        return new InputException(name + ": " + getMessage() + ". " + advice + ".", this);
    }
}
