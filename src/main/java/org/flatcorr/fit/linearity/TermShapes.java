package org.flatcorr.fit.linearity;

import java.util.Arrays;
import org.flatcorr.result.section.linearity.SharedCurve;

/**
 * The three ways in which the pixels' slopes differ most from the shared curve's, and how much.
 *
 * @param shapes by term, and then by interval of the table: G′/F′. Each is 0 at u = 0, and has an rms of 1%.
 * @param variances of each term between pixels, in %²
 */
record TermShapes(double[][] shapes, double[] variances) {
    /** For a fit in which no pixel differs yet. */
    static TermShapes none() {
        return new TermShapes(new double[SharedCurve.TERMS][SlopeSpline.TABLE], new double[SharedCurve.TERMS]);
    }

    /** The shared curve of a spline, with these shapes. */
    SharedCurve on(SlopeSpline spline) {
        double[][] columns = new double[SharedCurve.COLUMNS][];
        double[] shared = spline.table();
        columns[0] = shared;
        for (int k = 0; k < shapes.length; k++) {
            double[] shape = shapes[k];
            double[] rises = new double[shape.length];
            Arrays.setAll(rises, i -> shape[i] * (shared[i + 1] - shared[i]));
            columns[k + 1] = spline.fromZero(rises);
        }
        return new SharedCurve(spline.start(), spline.spacing(), columns);
    }
}
