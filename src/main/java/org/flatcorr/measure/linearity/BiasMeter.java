package org.flatcorr.measure.linearity;

import java.util.List;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Region;

/**
 * The value of each pixel at the reset. Each exposure's first frame is followed back to the reset at the pixel's own rate,
 * and the exposures are averaged without the highest and the lowest. An instance is for one thread.
 */
public final class BiasMeter {
    /**
     * A first step of this many DN is far above the read noise, and gives the rate by itself. Such a pixel may be full by the
     * last frame, which gives the rate of all others.
     */
    private static final float STEEP = 200;

    /**
     * By pixel, and rising with charge. NaN where no exposure has a value.
     *
     * @param bias in DN
     * @param rate the lowest of any exposure, in DN per frame time
     */
    public record ResetValues(float[] bias, float[] rate) {}

    private final StripReader reader = StripReader.keepingLimits();
    private final List<ChosenFrames> exposures;
    private float[][] planes = new float[3][0];

    /** Takes darks, or else faint flats, of two frames or more. It reads the first, the second and the last. */
    public BiasMeter(List<ChosenFrames> exposures) {
        this.exposures = exposures;
    }

    public ResetValues measure(Region rows) {
        int size = (int) rows.area();
        planes = planes[0].length < size ? new float[3][size] : planes;
        double[] sum = new double[size];
        int[] count = new int[size];
        float[] lowest = new float[size];
        float[] highest = new float[size];
        float[] rates = new float[size];
        for (ChosenFrames exposure : exposures) {
            int last = exposure.frames().length - 1;
            int[] places = {0, 1, last};
            for (int k = 0; k < places.length; k++) {
                reader.read(exposure.ramp(), exposure.frames()[places[k]], rows, planes[k]);
            }
            StepTimes times = exposure.times();
            float start = (float) times.time(0);
            float perStep = (float) (1 / times.duration(0));
            float perRamp = (float) (1 / (times.time(last) - start));
            for (int i = 0; i < size; i++) {
                float step = planes[1][i] - planes[0][i];
                float rise = planes[2][i] - planes[0][i];
                float rate = step > STEEP || !(rise > -STEEP) ? step * perStep : rise * perRamp;
                float bias = planes[0][i] - rate * start;
                if (!Float.isNaN(bias)) {
                    boolean first = count[i]++ == 0;
                    sum[i] += bias;
                    lowest[i] = first ? bias : Math.min(lowest[i], bias);
                    highest[i] = first ? bias : Math.max(highest[i], bias);
                    rates[i] = first ? rate : Math.min(rates[i], rate);
                }
            }
        }
        float[] bias = new float[size];
        for (int i = 0; i < size; i++) {
            bias[i] = (float) (count[i] < 3 ? sum[i] / count[i] : (sum[i] - lowest[i] - highest[i]) / (count[i] - 2));
            rates[i] = count[i] == 0 ? Float.NaN : rates[i];
        }
        return new ResetValues(bias, rates);
    }
}
