package org.flatcorr.measure.linearity;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Region;

/**
 * The value of each pixel at the reset. Each exposure's first frame is followed back to the reset at the pixel's own rate,
 * and the middle third of the exposures is averaged. An instance is for one thread.
 */
public final class BiasMeter {
    /**
     * The whole ramp gives the rate best, but may hold a cosmic ray or saturate. So it may move the first step by at most this
     * many DN, which is a few times the noise of a step.
     */
    private static final float STEP_NOISE = 30;

    /** The most exposures that are held and sorted at once. */
    private static final int BATCH = 8;

    /**
     * By pixel, and rising with charge. The bias is NaN where no exposure has a value.
     *
     * @param bias in DN
     * @param rate the lowest of any exposure, in DN per frame time
     */
    public record ResetValues(float[] bias, float[] rate) {}

    private final StripReader reader = StripReader.keepingLimits();
    private final List<ChosenFrames> exposures;
    private float[][] planes = new float[3][0];
    private float[][] values = new float[0][0];

    /** Takes darks, or else faint flats, of two frames or more. It reads the first, the second and the last. */
    public BiasMeter(List<ChosenFrames> exposures) {
        this.exposures = exposures;
    }

    public ResetValues measure(Region rows) {
        int size = (int) rows.area();
        if (planes[0].length < size) {
            planes = new float[3][size];
            values = new float[Math.min(BATCH, exposures.size())][size];
        }
        double[] sum = new double[size];
        int[] count = new int[size];
        float[] rates = new float[size];
        Arrays.fill(rates, Float.POSITIVE_INFINITY);
        int batches = (exposures.size() + BATCH - 1) / BATCH;
        for (int batch = 0; batch < batches; batch++) {
            List<ChosenFrames> some =
                    exposures.subList(batch * exposures.size() / batches, (batch + 1) * exposures.size() / batches);
            for (int e = 0; e < some.size(); e++) {
                followBack(some.get(e), rows, values[e], rates);
            }
            addMiddle(some.size(), sum, count);
        }
        float[] bias = new float[size];
        for (int i = 0; i < size; i++) {
            bias[i] = (float) (sum[i] / count[i]);
        }
        return new ResetValues(bias, rates);
    }

    /** Fills {@code bias} from one exposure, and lowers {@code rates} to its own. */
    private void followBack(ChosenFrames exposure, Region rows, float[] bias, float[] rates) {
        int last = exposure.frames().length - 1;
        int[] places = {0, 1, last};
        for (int k = 0; k < places.length; k++) {
            reader.read(exposure.ramp(), exposure.frames()[places[k]], rows, planes[k]);
        }
        StepTimes times = exposure.times();
        float start = (float) times.time(0);
        float perStep = (float) (1 / times.duration(0));
        float perRamp = (float) (1 / (times.time(last) - start));
        for (int i = 0; i < rates.length; i++) {
            float step = planes[1][i] - planes[0][i];
            float rise = planes[2][i] - planes[0][i];
            float change = rise * perRamp / perStep - step;
            float rate =
                    (step + (change > STEP_NOISE ? STEP_NOISE : change > -STEP_NOISE ? change : -STEP_NOISE)) * perStep;
            bias[i] = planes[0][i] - rate * start;
            rates[i] = rate < rates[i] ? rate : rates[i];
        }
    }

    /** Adds the middle third of each pixel's defined values to its sum. */
    private void addMiddle(int exposures, double[] sum, int[] count) {
        float[] sorted = new float[exposures];
        for (int i = 0; i < sum.length; i++) {
            int n = 0;
            for (int e = 0; e < exposures; e++) {
                float value = values[e][i];
                if (!Float.isNaN(value)) {
                    int place = n++;
                    for (; place > 0 && sorted[place - 1] > value; place--) {
                        sorted[place] = sorted[place - 1];
                    }
                    sorted[place] = value;
                }
            }
            int dropped = n < 3 ? 0 : (n + 1) / 3;
            for (int k = dropped; k < n - dropped; k++) {
                sum[i] += sorted[k];
                count[i]++;
            }
        }
    }
}
