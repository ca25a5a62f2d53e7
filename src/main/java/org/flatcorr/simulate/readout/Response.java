package org.flatcorr.simulate.readout;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Rows;

/**
 * Turns one row of charge into signal: full wells, then IPC, then the non-linearity and the gain. An instance is for
 * one thread.
 */
final class Response {
    /** Far past the converter's range. */
    private static final float SATURATED = 1e9f;

    private static final double SEARCH_STEP = 1.001;

    private final Detector detector;
    private final Region field;
    private final int margin;
    private final int width;
    private final Optional<float[][]> wells;
    private final boolean marksFullWells;
    private final float[] ceiling;
    private final float[][] capped;
    private final float[] vertical;
    private final float[] side;
    private final float[] coupled;

    /**
     * @param wells the charge at which each pixel of the field is full
     * @param marksFullWells whether a full pixel drives the converter past its range
     */
    Response(Detector detector, Region field, Region active, Optional<float[][]> wells, boolean marksFullWells) {
        this.detector = detector;
        this.field = field;
        this.wells = wells;
        this.marksFullWells = marksFullWells;
        margin = active.x() - field.x();
        width = active.width();
        capped = new float[3][field.width()];
        vertical = new float[field.width()];
        side = new float[field.width()];
        coupled = new float[field.width()];
        ceiling = new float[width];
        Arrays.fill(ceiling, (float) turningPoint(detector));
    }

    /** Puts the signal in DN of the light-sensitive pixels of the array's row {@code y} at the start of {@code out}. */
    void signal(float[][] charge, int y, Ipc ipc, float[] out) {
        int row = y - field.y();
        int count = field.width();
        float[] centre = held(charge, row, 0);
        Rows.combine(vertical, 1, held(charge, row - 1, 1), 1, held(charge, row + 1, 2), count);
        float own = (float) (1 - 4 * ipc.mean() - 4 * ipc.diagonal());
        Rows.combine(coupled, own, centre, (float) ipc.vertical(), vertical, count);
        Rows.combine(side, (float) ipc.horizontal(), centre, (float) ipc.diagonal(), vertical, count);
        System.arraycopy(coupled, margin, coupled, 0, width);
        System.arraycopy(side, margin - 1, vertical, 0, width);
        System.arraycopy(side, margin + 1, side, 0, width);
        Rows.add(coupled, 1, vertical, 1, side, width);
        Rows.min(coupled, coupled, ceiling, width);
        applyCurve(out);
        if (marksFullWells && wells.isPresent()) {
            float[] well = wells.get()[row];
            for (int x = 0; x < width; x++) {
                if (centre[x + margin] >= well[x + margin]) {
                    out[x] = SATURATED;
                }
            }
        }
    }

    private void applyCurve(float[] out) {
        // In units of 2^16 e the coefficients of high orders stay within the range of a float.
        double unit = 0x1p16;
        Rows.scale(coupled, (float) (1 / unit), coupled, 0, width);
        Arrays.fill(out, 0, width, 0);
        List<Double> betas = detector.nonLinearity();
        for (int n = betas.size() - 1; n >= 0; n--) {
            Rows.horner(
                    out, (float) (-betas.get(n) * Math.scalb(unit, 16 * (n + 1)) / detector.gain()), coupled, width);
        }
        Rows.horner(out, (float) (unit / detector.gain()), coupled, width);
    }

    private float[] held(float[][] charge, int row, int slot) {
        if (wells.isEmpty()) {
            return charge[row];
        }
        Rows.min(capped[slot], charge[row], wells.get()[row], field.width());
        return capped[slot];
    }

    /** The charge past which the polynomial would fall again, or the signal is out of range whatever the bias. */
    private static double turningPoint(Detector detector) {
        double charge = 1;
        while (detector.response(charge * SEARCH_STEP) > 0 && detector.signal(charge) < 0x1p20) {
            charge *= SEARCH_STEP;
        }
        return charge;
    }
}
