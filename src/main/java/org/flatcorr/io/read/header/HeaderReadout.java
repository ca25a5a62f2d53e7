package org.flatcorr.io.read.header;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/** Which pixels of which detector an image of this size holds, and how they were read, by its keywords. */
record HeaderReadout(HeaderCards cards, int width, int height) {
    private static final int JWST_SIDE = 2048;
    private static final int ROMAN_SIDE = 4096;
    private static final int WFC3_BORDER = 5;

    private static final List<String> NAMES = List.of("TELESCOP", "INSTRUME", "DETECTOR");
    private static final List<String> AXES = List.of("FASTAXIS", "SLOWAXIS");

    StatedReadout readout() {
        long border = cards.integer("REFBORD").orElse(missionBorder());
        long fast = Math.abs(cards.integer("FASTAXIS").orElse(0));
        // MIRI's outputs are interleaved columns, not bands.
        long outputs = isMiri() ? 0 : cards.integer("NOUTPUTS").orElse(0);
        return new StatedReadout(
                border >= 0 ? Optional.of((int) Math.min(border, Limits.SIDE)) : Optional.empty(),
                window(),
                fast == 1 || fast == 2 ? Optional.of(fast == 1 ? Geometry.Axis.X : Geometry.Axis.Y) : Optional.empty(),
                outputs >= 1 && outputs <= Limits.SIDE ? Optional.of((int) outputs) : Optional.empty(),
                detector());
    }

    /** The keywords that calibration files repeat. The place on the detector is left out unless it holds as stated. */
    Map<String, String> keywords() {
        Map<String, String> keywords = new HashMap<>();
        NAMES.forEach(keyword -> cards.text(keyword).ifPresent(value -> keywords.put(keyword, value)));
        if (Mission.of(cards) == Mission.ROMAN) {
            keywords.putIfAbsent("TELESCOP", "ROMAN");
        }
        AXES.forEach(keyword -> cards.integer(keyword).ifPresent(axis -> keywords.put(keyword, Long.toString(axis))));
        if (isPlaced()) {
            keywords.put("SUBSTRT1", Integer.toString(cards.count("SUBSTRT1")));
            keywords.put("SUBSTRT2", Integer.toString(cards.count("SUBSTRT2")));
            // Hubble's SUBARRAY is true or false, and no name.
            cards.text("SUBARRAY")
                    .filter(name -> !name.matches("[TF]"))
                    .ifPresent(name -> keywords.put("SUBARRAY", name));
        }
        return keywords;
    }

    /**
     * Roman's guide window, whose bounds are inclusive, with one more pixel all round: IPC carries its resets that far.
     * An exposure without one has negative or empty bounds.
     */
    Optional<Region> guideWindow() {
        long left = cards.integer("GS_XMIN").orElse(-1);
        long top = cards.integer("GS_YMIN").orElse(-1);
        int right = cards.count("GS_XMAX");
        int bottom = cards.count("GS_YMAX");
        if (Mission.of(cards) != Mission.ROMAN || left < 0 || top < 0 || right <= left || bottom <= top) {
            return Optional.empty();
        }
        Region window = new Region((int) left - 1, (int) top - 1, right - (int) left + 3, bottom - (int) top + 3);
        return Optional.of(window.intersect(new Region(0, 0, width, height))).filter(part -> part.area() > 0);
    }

    /** Whether each frame is several strips of the detector, read one after another: JWST's substripe mode. */
    boolean holdsSeveralStrips() {
        int lines = Math.abs(cards.integer("FASTAXIS").orElse(1)) == 2 ? width : height;
        return cards.count("MSTR_RD2") > 0 && cards.count("MSTR_RD1") + cards.count("MSTR_RD2") < lines;
    }

    private int missionBorder() {
        return switch (Mission.of(cards)) {
            case WFC3 -> WFC3_BORDER;
            case ROMAN -> width >= ROMAN_SIDE && height == ROMAN_SIDE ? StatedReadout.USUAL_BORDER : -1;
            case JWST, NONE -> -1;
        };
    }

    /** Whether the image is the one rectangle of the detector that starts at SUBSTRT1, SUBSTRT2. */
    private boolean isPlaced() {
        boolean cutDown = cards.integer("SUBSIZE1").orElse(width) != width
                || cards.integer("SUBSIZE2").orElse(height) != height
                || (cards.word("SUBARRAY").equals("FULL")
                        && isNearInfraredJwst()
                        && Math.min(width, height) < JWST_SIDE);
        boolean striped = cards.count("SSTR_NST") > 1 || cards.count("MSTR_RD2") > 0;
        return cards.count("SUBSTRT1") > 0 && cards.count("SUBSTRT2") > 0 && !cutDown && !striped;
    }

    /** A JWST subarray has reference pixels only where it reaches the border of the whole array. */
    private Optional<Region> window() {
        int x = cards.count("SUBSTRT1") - 1;
        int y = cards.count("SUBSTRT2") - 1;
        if (!isNearInfraredJwst() || !isPlaced() || x > JWST_SIDE - width || y > JWST_SIDE - height) {
            return Optional.empty();
        }
        int side = JWST_SIDE - 2 * StatedReadout.USUAL_BORDER;
        return Optional.of(new Region(StatedReadout.USUAL_BORDER - x, StatedReadout.USUAL_BORDER - y, side, side));
    }

    private boolean isNearInfraredJwst() {
        return Mission.of(cards) == Mission.JWST && !isMiri();
    }

    private boolean isMiri() {
        return cards.word("INSTRUME").equals("MIRI");
    }

    private Optional<String> detector() {
        Mission mission = Mission.of(cards);
        if ((mission != Mission.JWST && mission != Mission.ROMAN) || !cards.has("DETECTOR")) {
            return Optional.empty();
        }
        String start = cards.integer("SUBSTRT1").orElse(1) + ","
                + cards.integer("SUBSTRT2").orElse(1);
        return Optional.of(cards.word("DETECTOR") + (start.equals("1,1") ? "" : " (subarray at " + start + ")"));
    }
}
