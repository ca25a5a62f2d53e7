package org.flatcorr.measure.tile;

/** Why a tile or super-pixel has no values. */
public enum Rejection {
    NO_PIXELS("no light-sensitive pixels"),
    FEW_PIXELS("too few usable pixels"),
    NO_LIGHT("too little light"),
    SATURATED("saturated"),
    NO_SOLUTION("the equations have no solution"),
    POOR_FIT("the model does not fit"),
    DROPPED("left out by the user");

    private final String reason;

    Rejection(String reason) {
        this.reason = reason;
    }

    /** The words in a result's status column. */
    public String reason() {
        return reason;
    }
}
