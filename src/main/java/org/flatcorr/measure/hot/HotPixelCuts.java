package org.flatcorr.measure.hot;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;

/**
 * What makes a pixel of the darks a usable hot pixel. Its excess is its mean signal above its surroundings at the last
 * frame that is sampled.
 *
 * @param low the lowest excess, in DN
 * @param high the highest excess, in DN
 * @param stability the largest spread over the darks, as a fraction of the excess
 * @param isolation the brightest other pixel of the 5×5 round it, as a fraction of the excess; 0 for no limit
 */
public record HotPixelCuts(double low, double high, double stability, double isolation) {
    /**
     * The default for both fractions: well above the noise of a hot pixel, and above the 2% that IPC gives a neighbour.
     */
    private static final double USUAL_FRACTION = 0.1;

    public static final Syntax<HotPixelCuts> SYNTAX = Syntax.of(
            "low,high[,stability,isolation]",
            HotPixelCuts::parse,
            cuts -> DoubleStream.of(cuts.low(), cuts.high(), cuts.stability(), cuts.isolation())
                    .mapToObj(Text::number)
                    .collect(Collectors.joining(",")));

    public HotPixelCuts {
        if (!(low > 0 && high > low && stability > 0 && isolation >= 0 && isolation <= 1)) {
            throw new IllegalArgumentException(
                    "expected 0 < low < high in DN, a stability above 0 and an isolation from 0 to 1");
        }
    }

    private static HotPixelCuts parse(String text) {
        double[] numbers = Arrays.stream(text.split(",", -1))
                .mapToDouble(part -> Syntax.parseReal(part, 0, 1e12))
                .toArray();
        return switch (numbers.length) {
            case 2 -> new HotPixelCuts(numbers[0], numbers[1], USUAL_FRACTION, USUAL_FRACTION);
            case 4 -> new HotPixelCuts(numbers[0], numbers[1], numbers[2], numbers[3]);
            default -> throw new IllegalArgumentException("expected two or four numbers, such as 1000,2000,0.1,0.1");
        };
    }
}
