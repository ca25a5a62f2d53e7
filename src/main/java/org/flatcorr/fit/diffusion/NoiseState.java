package org.flatcorr.fit.diffusion;

import java.util.function.Function;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.PairKernel;
import org.flatcorr.stats.Vectors;

/**
 * What sets the shot noise that one DN of signal brings, at some height of a ramp. In visible light the values are
 * apparent ones. See "Method" in docs/diffusion.md.
 *
 * @param gain the electrons per DN there
 * @param ipc the coupling there, with what NL-IPC has added
 * @param tilt the {@link PairKernel#tilt}; 0 in the infrared
 */
public record NoiseState(double gain, Ipc ipc, double tilt) {
    /** The number of values in {@link #vector}. */
    public static final int SIZE = 5;

    /** The step of a derivative. The values are of order one at most. */
    private static final double NUDGE = 1e-6;

    public static NoiseState of(double[] vector) {
        return new NoiseState(vector[0], new Ipc(vector[1], vector[2], vector[3]), vector[4]);
    }

    /** The gain, α_H, α_V, α_D and the tilt. */
    public double[] vector() {
        return new double[] {gain, ipc.horizontal(), ipc.vertical(), ipc.diagonal(), tilt};
    }

    /** N = [K²]∗(δ + 2·tilt)/g, the covariance in DN² per DN of signal. */
    Kernel covariance() {
        return ipc.squared()
                .convolve(PairKernel.shotNoise(PairKernel.tilt(tilt)))
                .times(1 / gain);
    }

    /**
     * The pair kernel Φ with which this detector has the noise of the {@code visible} one: N_visible = N∗(δ + 2Φ), at
     * the {@link PairKernel#MEASURED} lags.
     */
    public double[] pairsFor(NoiseState visible) {
        return unblurred(visible.covariance().plus(covariance().times(-1)).times(0.5));
    }

    /** What {@link #pairsFor} gives for a true Φ of any size. IPC brings a little of its outer values into the 3×3. */
    public double[] measured(Kernel pairs) {
        return unblurred(covariance().convolve(pairs));
    }

    /** The derivatives of a function of this state, with a column for each element of its {@link #vector}. */
    public RealMatrix derivatives(Function<NoiseState, double[]> function) {
        double[] centre = function.apply(this);
        RealMatrix matrix = MatrixUtils.createRealMatrix(centre.length, SIZE);
        for (int i = 0; i < SIZE; i++) {
            double[] moved = vector();
            moved[i] += NUDGE;
            double[] change = function.apply(of(moved));
            Vectors.addScaled(change, centre, -1);
            matrix.setColumn(i, Vectors.scaled(change, 1 / NUDGE));
        }
        return matrix;
    }

    /** The even 3×3 kernel that gives {@code blurred} at the measured lags when it is convolved with N. */
    private double[] unblurred(Kernel blurred) {
        int size = PairKernel.MEASURED.size();
        RealMatrix units = MatrixUtils.createRealIdentityMatrix(size);
        RealMatrix blur = MatrixUtils.createRealMatrix(size, size);
        Kernel covariance = covariance();
        for (int i = 0; i < size; i++) {
            blur.setColumn(i, atMeasuredLags(covariance.convolve(PairKernel.of(units.getRow(i)))));
        }
        return MatrixUtils.inverse(blur).operate(atMeasuredLags(blurred));
    }

    private static double[] atMeasuredLags(Kernel kernel) {
        return PairKernel.MEASURED.stream().mapToDouble(kernel::at).toArray();
    }
}
