package org.flatcorr.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.measure.hot.HotPixelCuts;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;

/** The options of the hot-pixel measurement. */
public final class HotPixelOptions {
    public static final Option<HotPixelCuts> CUTS = Option.of(
            "hot-pixels",
            HotPixelCuts.SYNTAX,
            "Also measures IPC from pixels that reach low to high DN in the darks. Their spread over the darks and their"
                    + " brightest neighbour must be within the two fractions of that level (0.1 each unless given).");

    public static final Option<List<Integer>> FRAMES = Option.of(
            "hot-frames",
            Syntax.of("a,b,...", HotPixelOptions::parseFrames, HotPixelOptions::print),
            "The frames at which hot pixels are measured; the last one selects them. Default: up to 8, spread evenly"
                    + " to the darks' last.");

    private static final int MAX_FRAMES = 256;

    private HotPixelOptions() {}

    private static List<Integer> parseFrames(String text) {
        int[] frames = Syntax.parseIntegers(text);
        if (frames.length > MAX_FRAMES
                || IntStream.range(0, frames.length).anyMatch(i -> frames[i] <= (i == 0 ? 1 : frames[i - 1]))) {
            throw new IllegalArgumentException("expected up to " + MAX_FRAMES + " rising frame numbers above 1");
        }
        return Arrays.stream(frames).boxed().toList();
    }

    private static String print(List<Integer> frames) {
        return frames.stream().map(String::valueOf).collect(Collectors.joining(","));
    }
}
