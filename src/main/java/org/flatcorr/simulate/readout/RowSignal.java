package org.flatcorr.simulate.readout;

import java.util.Optional;
import org.flatcorr.base.Rows;
import org.flatcorr.ramp.Region;

/**
 * Turns one row of charge into signal: full wells, then IPC, then the non-linearity and the gain, which is the order
 * of Hirata &amp; Choi 2020, eq. 27. Trailing joins the IPC, and the count rate acts just after it. An instance is for
 * one thread.
 */
final class RowSignal {
    /** Far past the converter's range. */
    private static final float SATURATED = 1e9f;

    private final Electronics electronics;
    private final Region field;
    private final int margin;
    private final int width;
    private final Optional<float[][]> wells;
    private final double weight;
    private final RowCoupler coupler;
    private final RowTrailer trailer;
    private final float[][] capped;
    private final float[][] held = new float[3][];
    private final float[] coupled;

    /**
     * For a field whose pixels are full at the charges in {@code wells}, if ever.
     *
     * @param weight the {@link CountRate}'s factor on the charge since the reset
     */
    RowSignal(Electronics electronics, Region field, Optional<float[][]> wells, double weight) {
        this.weight = weight;
        this.electronics = electronics;
        this.field = field;
        this.wells = wells;
        Region active = electronics.clocking().geometry().active();
        margin = active.x() - field.x();
        width = active.width();
        coupler = new RowCoupler(margin, width);
        trailer = new RowTrailer(electronics.trailing(), electronics.clocking(), field);
        capped = new float[held.length][field.width()];
        coupled = new float[field.width()];
    }

    /** Puts the signal in DN of the light-sensitive pixels of the array's row {@code y} at the start of {@code out}. */
    void signal(float[][] charge, int y, Couplings couplings, float[] out) {
        int row = y - field.y();
        for (int i = 0; i < held.length; i++) {
            held[i] = charge[row - 1 + i];
            if (wells.isPresent()) {
                Rows.min(capped[i], held[i], wells.get()[row - 1 + i], field.width());
                held[i] = capped[i];
            }
        }
        coupler.couple(held, row, couplings, coupled);
        trailer.add(held, y, couplings, coupled);
        if (weight != 1) {
            Rows.scale(coupled, (float) weight, coupled, (float) ((1 - weight) * couplings.resetLevel()), width);
        }
        electronics.curves().apply(coupled, y, out);
        if (electronics.marksFullWells() && wells.isPresent()) {
            float[] well = wells.get()[row];
            for (int x = 0; x < width; x++) {
                if (charge[row][x + margin] >= well[x + margin]) {
                    out[x] = SATURATED;
                }
            }
        }
    }
}
