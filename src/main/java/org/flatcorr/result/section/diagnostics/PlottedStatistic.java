package org.flatcorr.result.section.diagnostics;

import java.util.Locale;
import org.flatcorr.ramp.Geometry;

/** What a {@link ModelSeries} holds. They are listed in the order of the report. */
public enum PlottedStatistic {
    /** The shot variance of the steps so far in DN², against their signal. */
    PHOTON_TRANSFER,
    /** The shot variance of some steps over their signal, in DN. */
    VARIANCE_PER_SIGNAL,
    /** The covariance of neighbours along the fast axis, in % of the model's shot variance. */
    NEIGHBOURS_FAST,
    NEIGHBOURS_SLOW,
    NEIGHBOURS_DIAGONAL,
    /** C_abcd of two intervals that do not overlap, over the product of their signals, in ppm/e, at zero lag. */
    KERNEL_CENTRE,
    /** The same, averaged over the four nearest neighbours. */
    KERNEL_NEAREST,
    KERNEL_DIAGONAL,
    /** A mean step, in % of that of a linear detector. */
    RESPONSE;

    /** Its name in {@code summary.json}. */
    String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    String title(Geometry.Axis fastAxis) {
        boolean alongX = fastAxis == Geometry.Axis.X;
        return switch (this) {
            case PHOTON_TRANSFER -> "Photon-transfer curve";
            case VARIANCE_PER_SIGNAL -> "Photon-transfer slope";
            case NEIGHBOURS_FAST -> "Neighbours along " + (alongX ? "x" : "y");
            case NEIGHBOURS_SLOW -> "Neighbours along " + (alongX ? "y" : "x");
            case NEIGHBOURS_DIAGONAL -> "Diagonal neighbours";
            case KERNEL_CENTRE -> "Kernel statistic at (0,0)";
            case KERNEL_NEAREST -> "Kernel statistic at <1,0>";
            case KERNEL_DIAGONAL -> "Kernel statistic at <1,1>";
            case RESPONSE -> "Response against signal";
        };
    }

    String caption() {
        return switch (this) {
            case PHOTON_TRANSFER ->
                "The shot variance of the steps, summed along the ramp, without read noise. Each point holds those before"
                        + " it, so their errors are correlated. The residuals are of each point's own steps.";
            case VARIANCE_PER_SIGNAL ->
                "The variance that a few steps add, over their signal: one over the raw gain. Non-linearity makes it fall.";
            case NEIGHBOURS_FAST -> "Along the fast axis. About twice the IPC; non-linear IPC makes it rise.";
            case NEIGHBOURS_SLOW -> "Across the fast axis. About twice the IPC; non-linear IPC makes it rise.";
            case NEIGHBOURS_DIAGONAL -> "About 2α_D + 2α_H·α_V.";
            case KERNEL_CENTRE -> "A block of steps with all the charge before it. About the kernel's centre less 2β.";
            case KERNEL_NEAREST -> "The same with the charge of the four nearest neighbours.";
            case KERNEL_DIAGONAL -> "The same with the charge of the four diagonal neighbours.";
            case RESPONSE ->
                "Each step of the mean ramp, over that of a linear detector. Successive steps share a read, so their"
                        + " errors may be anticorrelated.";
        };
    }

    String xLabel() {
        return switch (this) {
            case PHOTON_TRANSFER -> "Signal of the steps so far (DN)";
            case KERNEL_CENTRE, KERNEL_NEAREST, KERNEL_DIAGONAL -> "Time from the reset (frame times)";
            default -> "Signal since the reset (DN)";
        };
    }

    String yLabel() {
        return switch (this) {
            case PHOTON_TRANSFER -> "Variance (DN²)";
            case VARIANCE_PER_SIGNAL -> "Variance / signal (DN)";
            case NEIGHBOURS_FAST, NEIGHBOURS_SLOW, NEIGHBOURS_DIAGONAL -> "Correlation (%)";
            case KERNEL_CENTRE, KERNEL_NEAREST, KERNEL_DIAGONAL -> "C_abcd / (S_ab S_cd) (ppm/e)";
            case RESPONSE -> "Step / linear step (%)";
        };
    }
}
