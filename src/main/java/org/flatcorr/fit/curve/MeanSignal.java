package org.flatcorr.fit.curve;

import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.ReadPattern;

/** M(t): the mean signal of flats in DN, at a time in frame times since the reset. */
public interface MeanSignal {
    double signal(double time);

    /** M′(t). */
    double slope(double time);

    /**
     * The all-order model of a detector whose mean ramp this is. Its own non-linearity is not used: the mean charge
     * grows at the rate I·exp(Σa·I·t) (Hirata &amp; Choi 2020, eq. 36), so dS/dQ is M′(t) over that.
     */
    default AllOrderModel model(Detector detector, ReadPattern sinceReset) {
        double current = detector.chargePerFrame();
        return new AllOrderModel(
                detector,
                time -> slope(time) * Math.exp(-detector.sumA() * current * time) / current,
                sinceReset,
                Kernel.MEASURED_RADIUS);
    }
}
