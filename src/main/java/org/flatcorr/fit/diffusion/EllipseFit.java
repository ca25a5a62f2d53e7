package org.flatcorr.fit.diffusion;

import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.theory.PairKernel;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Vectors;

/**
 * Fits the quantum yield ω and the diffusion's covariance C to a measured pair kernel Φ = w·p₂(C), where
 * w = ω/(1 + ω), by generalized least squares. See "The ellipse" in docs/diffusion.md.
 *
 * <p>C has no effect where w is zero, so the unknowns are w and w·(C − C₀), about a reference C₀. Φ is linear in those,
 * and their errors are Gaussian at any w. Where w stands clear of zero, C₀ is moved until it is the solution.
 */
public final class EllipseFit {
    /** The ellipse is given where ω is this many of its errors above zero. */
    public static final double DETECTED = 4;

    /** The values are ω, C_xx, C_yy and C_xy, in that order. */
    public static final int VALUES = 4;

    /** The first C₀, in pixels²: about that of the Roman detectors in Givans et al. 2022. */
    private static final double[] USUAL = {0.1, 0.1, 0};

    /** C₀ is kept between these variances along both its axes. p₂ goes with √C near zero, and 3×3 lags see no more of a wider one. */
    private static final double NARROWEST = 1e-4;

    private static final double WIDEST = 1;

    /** The step of a derivative by C, in pixels². */
    private static final double NUDGE = 1e-6;

    /** C₀ goes half-way to each new solution, since a whole step can overshoot zero. */
    private static final double DAMPING = 0.5;

    private static final int ROUNDS = 30;
    private static final double CONVERGED = 1e-5;

    private final double[] reference;
    private final NoiseState infrared;

    /** The measured Φ for one unit of each unknown, by column. */
    private final RealMatrix design;

    private final RealMatrix weights;

    /** The unknowns for a measured Φ: (JᵀV⁻¹J)⁻¹·JᵀV⁻¹. */
    private final RealMatrix estimator;

    private EllipseFit(double[] reference, NoiseState infrared, RealMatrix weights) {
        this.reference = reference;
        this.infrared = infrared;
        this.weights = weights;
        design = MatrixUtils.createRealMatrix(PairKernel.MEASURED.size(), VALUES);
        double[] centre = perUnitOfW(reference);
        design.setColumn(0, centre);
        for (int i = 0; i < reference.length; i++) {
            double[] moved = reference.clone();
            moved[i] += NUDGE;
            double[] change = perUnitOfW(moved);
            Vectors.addScaled(change, centre, -1);
            design.setColumn(1 + i, Vectors.scaled(change, 1 / NUDGE));
        }
        RealMatrix weighted = design.transpose().multiply(weights);
        estimator = inverse(weighted.multiply(design)).multiply(weighted);
    }

    /**
     * Fits the detector's kernel.
     *
     * @param pairs Φ at the {@link PairKernel#MEASURED} lags
     * @param covariance of its statistical errors
     */
    public static EllipseFit of(double[] pairs, RealMatrix covariance, NoiseState infrared) {
        RealMatrix weights = inverse(covariance);
        EllipseFit fit = new EllipseFit(USUAL, infrared, weights);
        for (int round = 0; round < ROUNDS && fit.detects(pairs, covariance); round++) {
            double[] step = bounded(Arrays.copyOfRange(fit.values(pairs), 1, VALUES));
            Vectors.addScaled(step, fit.reference, -1);
            if (Vectors.dot(step, step) < CONVERGED * CONVERGED) {
                break;
            }
            double[] next = fit.reference.clone();
            Vectors.addScaled(next, step, DAMPING);
            fit = new EllipseFit(next, infrared, weights);
        }
        return fit;
    }

    /** ω as a fraction and C in pixels², for the detector's kernel or one close to it. C is noise unless {@link #detects}. */
    public double[] values(double[] pairs) {
        double[] unknowns = estimator.operate(pairs);
        double w = unknowns[0];
        double[] values = new double[VALUES];
        Arrays.setAll(values, i -> i == 0 ? w / (1 - w) : reference[i - 1] + unknowns[i] / w);
        return values;
    }

    /** The covariance of the {@link #values} that one of the kernel gives, to first order. */
    public RealMatrix covariance(double[] pairs, RealMatrix ofPairs) {
        double[] unknowns = estimator.operate(pairs);
        double w = unknowns[0];
        RealMatrix derivatives = MatrixUtils.createRealMatrix(VALUES, VALUES);
        derivatives.setEntry(0, 0, 1 / ((1 - w) * (1 - w)));
        for (int i = 1; i < VALUES; i++) {
            derivatives.setEntry(i, i, 1 / w);
            derivatives.setEntry(i, 0, -unknowns[i] / (w * w));
        }
        RealMatrix byPairs = derivatives.multiply(estimator);
        return byPairs.multiply(ofPairs).multiply(byPairs.transpose());
    }

    /** Whether ω is {@link #DETECTED} in a kernel whose errors have this covariance. */
    public boolean detects(double[] pairs, RealMatrix covariance) {
        double[] ofW = estimator.getRow(0);
        return Vectors.dot(ofW, pairs) > DETECTED * Math.sqrt(Vectors.dot(ofW, covariance.operate(ofW)));
    }

    /** The fitted Φ at the measured lags. */
    public double[] fitted(double[] pairs) {
        return design.operate(estimator.operate(pairs));
    }

    /** How well the detector's kernel is fitted: five values by four unknowns. */
    public Goodness goodness(double[] pairs) {
        double[] residual = fitted(pairs);
        Vectors.addScaled(residual, pairs, -1);
        return new Goodness(Vectors.dot(residual, weights.operate(residual)), pairs.length - VALUES);
    }

    /** p₂ at 5×5 lags for C₀, which is the detector's ellipse if that is known. */
    public Kernel separations() {
        return PairKernel.separations(reference[0], reference[1], reference[2]);
    }

    private double[] perUnitOfW(double[] c) {
        return infrared.measured(PairKernel.separations(c[0], c[1], c[2]));
    }

    /** C with the variances along its axes brought within the limits. */
    private static double[] bounded(double[] c) {
        EigenDecomposition axes =
                new EigenDecomposition(MatrixUtils.createRealMatrix(new double[][] {{c[0], c[2]}, {c[2], c[1]}}));
        RealMatrix variances = MatrixUtils.createRealDiagonalMatrix(Arrays.stream(axes.getRealEigenvalues())
                .map(variance -> Math.max(NARROWEST, Math.min(WIDEST, variance)))
                .toArray());
        RealMatrix matrix = axes.getV().multiply(variances).multiply(axes.getVT());
        return new double[] {matrix.getEntry(0, 0), matrix.getEntry(1, 1), matrix.getEntry(0, 1)};
    }

    private static RealMatrix inverse(RealMatrix positiveDefinite) {
        return MatrixUtils.createRealMatrix(new Cholesky(positiveDefinite.getData()).inverse());
    }
}
