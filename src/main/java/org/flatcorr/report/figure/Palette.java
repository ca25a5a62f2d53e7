package org.flatcorr.report.figure;

/** Colour scales that stay readable in grey and with colour blindness. */
public enum Palette {
    /** Dark violet to yellow, for maps: nine points of viridis. */
    SEQUENTIAL("440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725"),
    /** Blue through white to red, for signed values. */
    DIVERGING("2166ac 67a9cf d1e5f0 f7f7f7 fddbc7 ef8a62 b2182b");

    /** The grey of a super-pixel without a value. */
    public static final int NO_VALUE = 0xc9ced6;

    static final int WHITE = 0xffffff;

    private final String anchors;

    Palette(String anchors) {
        this.anchors = anchors;
    }

    /** The colour as 0xRRGGBB at a fraction of the scale; fractions beyond 0 and 1 get the end colours. */
    public int rgb(double fraction) {
        int last = anchors.length() / 7;
        double place = Math.max(0, Math.min(1, fraction)) * last;
        int below = Math.min(last - 1, (int) place);
        return mix(anchor(below), anchor(below + 1), place - below);
    }

    /** The colour that lies a fraction of the way from one to another. */
    static int mix(int from, int to, double fraction) {
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int low = (from >> shift) & 255;
            int high = (to >> shift) & 255;
            rgb |= (int) Math.round(low + (high - low) * fraction) << shift;
        }
        return rgb;
    }

    private int anchor(int index) {
        return Integer.parseInt(anchors, 7 * index, 7 * index + 6, 16);
    }

    static String css(int rgb) {
        return "#" + Integer.toHexString(0x1000000 | rgb).substring(1);
    }
}
