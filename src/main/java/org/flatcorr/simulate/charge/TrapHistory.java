package org.flatcorr.simulate.charge;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.Schedule;

/**
 * What earlier exposures leave in the {@link Traps}, worked out from each pixel's mean charge without any random draw.
 * Each exposure is reset at the moment of the last read of the one before.
 *
 * <p>The latest answer is kept, so that a simulation in the order of its plan follows each exposure only once.
 */
public final class TrapHistory {
    private final Traps traps;
    private final PixelResponse pixels;
    private final Lamp lamp;
    private final Schedule schedule;
    private final double sumA;
    private final double resetLevel;
    private int followed;
    private float[][] held = new float[0][];

    /** For pixels whose current is 1 + {@code sumA}·Q times that of an empty one. */
    public TrapHistory(
            Traps traps, PixelResponse pixels, Lamp lamp, Schedule schedule, double sumA, double resetLevel) {
        this.traps = traps;
        this.pixels = pixels;
        this.lamp = lamp;
        this.schedule = schedule;
        this.sumA = sumA;
        this.resetLevel = resetLevel;
    }

    public Traps traps() {
        return traps;
    }

    /**
     * Each pixel's mean trapped charge over its density, which must not be changed.
     *
     * @param earlier the exposures so far: a beginning of the same plan in every call
     */
    public synchronized float[][] after(List<Exposure> earlier, Workers workers) {
        if (followed == 0 || followed > earlier.size()) {
            followed = 0;
            held = new float[pixels.field().height()][];
            Arrays.fill(held, new float[pixels.field().width()]);
        }
        for (; traps.persist() && followed < earlier.size(); followed++) {
            held = follow(earlier.get(followed), held, workers);
        }
        return held;
    }

    private float[][] follow(Exposure exposure, float[][] before, Workers workers) {
        TrapFilling filling = new TrapFilling(traps, before, pixels.fullWells());
        PixelRates rates = pixels.rates(lamp.during(exposure), 1);
        int duration = schedule.duration(exposure.pattern());
        float[][] after = new float[before.length][];
        Rows.inStrips(workers, after.length, (from, to, worker) -> {
            float[] charge = new float[rates.width()];
            float[] spare = new float[rates.width()];
            float[] captured = new float[rates.width()];
            float[] released = new float[rates.width()];
            for (int y = from; y < to; y++) {
                for (int time = 0; time < duration; time++) {
                    if (schedule.resets().contains(schedule.start() + time)) {
                        filling.reset(y);
                        Arrays.fill(charge, (float) resetLevel);
                    }
                    collect(rates.row(y, time, spare), charge);
                    filling.advance(y, charge, resetLevel, captured, released);
                }
                after[y] = filling.held(y);
            }
        });
        return after;
    }

    /** One frame time of the mean charge (Hirata &amp; Choi 2020, eq. 36), by the midpoint rule. */
    private void collect(float[] rates, float[] charge) {
        float growth = (float) sumA;
        for (int x = 0; x < charge.length; x++) {
            float middle = charge[x] + 0.5f * rates[x] * (1 + growth * charge[x]);
            charge[x] += rates[x] * (1 + growth * middle);
        }
    }
}
