package org.flatcorr.io.read.store;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.flatcorr.base.InputException;

/** Why a file gives no ramp. Parsers throw it, and the code that knows the file's name tells the user. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public enum Grounds {
        /** The file may hold a ramp, and so is never passed over. */
        UNUSABLE,
        /** A sound file that holds something other than a raw ramp. Found in a folder, it is passed over. */
        OTHER_CONTENT,
        /** We cannot read it, but the host may. Found in a folder, it is passed over unless named like an image. */
        UNKNOWN_FORMAT
    }

    private final String advice;
    private final Grounds grounds;

    private Refusal(String reason, String advice, Grounds grounds) {
        super(reason);
        this.advice = advice;
        this.grounds = grounds;
    }

    public static Refusal notARamp(String reason, String advice) {
        return new Refusal(reason, advice, Grounds.OTHER_CONTENT);
    }

    public static Refusal unusable(String reason, String advice) {
        return new Refusal(reason, advice, Grounds.UNUSABLE);
    }

    public static Refusal unknownFormat(String reason, String advice) {
        return new Refusal(reason, advice, Grounds.UNKNOWN_FORMAT);
    }

    public static Refusal damaged(String detail) {
        return unusable("the file is damaged: " + detail, "Copy it again from its source");
    }

    public static Refusal truncated(String detail) {
        return unusable("the file is truncated: " + detail, "Copy it again from its source");
    }

    public static Refusal calibrated(String evidence) {
        return notARamp(
                "the data are already calibrated (" + evidence
                        + "), so gain and non-linearity cannot be measured from them",
                "Give the raw file, in DN (_raw for HST, _uncal for JWST and Roman)");
    }

    public static Refusal referenceFile(String type) {
        return notARamp("it is a calibration reference file (" + type + "), not a ramp", "Give raw exposures");
    }

    public static Refusal unreadable(IOException cause) {
        return unusable("it cannot be read (" + detail(cause) + ")", "Check that it is there and that you may read it");
    }

    /** The cause in words. The commonest exceptions have only the path as their message. */
    static String detail(IOException cause) {
        return cause instanceof AccessDeniedException
                ? "permission denied"
                : cause instanceof NoSuchFileException
                        ? "no such file or folder"
                        : Objects.toString(cause.getMessage(), cause.getClass().getSimpleName());
    }

    /** What a decompressor's exception says about its input. Some report bad data with unchecked exceptions. */
    public static RuntimeException fromDecoder(String method, Exception thrown) {
        if (thrown instanceof Refusal refusal) {
            return refusal;
        }
        if (thrown instanceof CancellationException || thrown instanceof UncheckedIOException) {
            return (RuntimeException) thrown;
        }
        String detail = Objects.toString(thrown.getMessage(), "");
        if (thrown instanceof EOFException || detail.matches("(Unexpected|Premature) end.*")) {
            return truncated("its " + method + " data end too soon");
        }
        return damaged("its " + method + " data cannot be decompressed"
                + (thrown instanceof IOException && !detail.isEmpty() ? " (" + detail + ")" : ""));
    }

    public Grounds grounds() {
        return grounds;
    }

    public InputException about(Object name) {
        return new InputException(name + ": " + getMessage() + ". " + advice + ".", this);
    }
}
