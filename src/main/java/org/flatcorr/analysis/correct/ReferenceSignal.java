package org.flatcorr.analysis.correct;

import org.flatcorr.base.Rows;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** The reference pixels hold no charge, so nothing corrects them. They keep their change since the first frame. */
final class ReferenceSignal {
    private final Ramp ramp;
    private final Region band;
    private final float[] first;

    /** For a {@code band} of whole rows. */
    ReferenceSignal(CorrectionPlan plan, Region band) {
        this.band = band;
        ramp = plan.ramp();
        first = new float[(int) band.area()];
        Blocks.copy(ramp.rows(plan.firstFrame(), band.y(), band.height()), first);
    }

    /** Puts that change in {@code out}, for every pixel of the band. */
    void fill(int frame, float[] out) {
        Blocks.copy(ramp.rows(frame, band.y(), band.height()), out);
        float sign = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        Rows.combine(out, sign, out, -sign, first, out.length);
    }
}
