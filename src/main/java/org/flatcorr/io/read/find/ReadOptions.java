package org.flatcorr.io.read.find;

import java.nio.file.Path;
import java.util.List;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;

/** The options that name the input files, and those that override what is detected in them. */
public final class ReadOptions {
    public static final Option<String> FLATS =
            Option.many("flats", Syntax.filePattern(), "Flat ramps: files, folders, glob patterns or list files.");

    public static final Option<String> DARKS =
            Option.many("darks", Syntax.filePattern(), "Dark ramps: files, folders, glob patterns or list files.");

    public static final Option<Polarity> POLARITY = Option.of(
            "polarity",
            Syntax.choice(Polarity.class),
            "Which way the values move as charge collects. Default: detected from the flats.");

    public static final Option<Integer> BORDER = Option.of(
            "border",
            Syntax.integer(0, Limits.SIDE),
            "Width of the border of reference pixels; 0 for none. Default: from the header, else detected from the"
                    + " flats, else 4.");

    public static final Option<Integer> REFERENCE_COLUMNS = Option.of(
            "reference-columns",
            Syntax.integer(0, Limits.SIDE),
            "Columns of each row that hold the reference output, not pixels. Default: those past the"
                    + " square, if they are 1/32 of its side.");

    public static final Option<Integer> CHANNELS = Option.of(
            "channels",
            Syntax.integer(1, Limits.SIDE),
            "Number of output channels. Default: from the header, else 32 for a 4096x4096 array, else detected, else 1.");

    public static final Option<Geometry.Axis> FAST_AXIS = Option.of(
            "fast-axis",
            Syntax.choice(Geometry.Axis.class),
            "The axis along which a channel is read. Default: from the header, else detected, else x.");

    public static final Option<ReadPattern> READ_PATTERN = Option.of(
            "read-pattern",
            Syntax.of("READS", ReadList::parsePattern, ReadList::print),
            "When each frame was read, in frame times from 1, such as 1,2,4,8; a range such as 5-8 is a frame that"
                    + " averages those reads. Default: from the header, else 1,2,3,...");

    public static final Option<int[]> GROUPS = Option.of(
            "groups",
            Syntax.integers("averaged,dropped", ReadOptions::checkedGroups, parts -> parts),
            "A regular read pattern: the reads averaged in each frame, and the reads dropped after them.");

    public static final Option<String> HDU = Option.of(
            "hdu",
            Syntax.text("N|NAME"),
            "The FITS HDU with the ramp, by number (0 is the primary) or EXTNAME. Default: SCI, else the largest.");

    public static final Option<Integer> RAMP_LENGTH = Option.of(
            "ramp-length",
            Syntax.integer(2, Limits.FRAMES),
            "Frames in each ramp, where a cube, stack or series of files holds several ramps one after another.");

    static final Option<Boolean> REVERSE_FRAMES = Option.flag(
            "reverse-frames",
            "Takes the frames of each ramp in the opposite order, for files that hold the last read first and do not"
                    + " say so.");

    static final Option<Integer> STRIPE = Option.of(
            "stripe",
            Syntax.integer(1, Limits.PLANES),
            "The stripe to take of a JWST superstripe exposure, whose integrations cover different pixels in turn."
                    + " Default: 1.");

    public static final Option<Path> MASK = Option.of(
            "bad-pixels",
            Syntax.file("FILE"),
            "A FITS, ASDF or TIFF image of the array's size. Pixels that are not 0 in it are left out.");

    /** The overrides and the mask, without {@link #FLATS} and {@link #DARKS}. */
    public static final List<Option<?>> ALL = List.of(
            MASK,
            POLARITY,
            BORDER,
            REFERENCE_COLUMNS,
            CHANNELS,
            FAST_AXIS,
            READ_PATTERN,
            GROUPS,
            HDU,
            RAMP_LENGTH,
            REVERSE_FRAMES,
            STRIPE);

    private ReadOptions() {}

    private static int[] checkedGroups(int[] parts) {
        if (parts[0] < 1) {
            throw new IllegalArgumentException("a frame averages at least 1 read");
        }
        return parts;
    }
}
