package org.flatcorr.result.quantity;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/** Every quantity that FlatCorr reports, declared once, in the order of its tables. */
public final class Quantities {
    /** The highest order of a non-linearity polynomial. */
    public static final int MAX_ORDER = 8;

    private static final String PPM_PER_E = "ppm/e";

    public static final Quantity GAIN = new Quantity("gain", "e/DN", "Gain at the reset");
    public static final Quantity GAIN_RAW = new Quantity("gain_raw", "e/DN", "Raw gain: mean over variance");
    public static final Quantity GAIN_IPC = new Quantity("gain_ipc", "e/DN", "Gain corrected for IPC alone");
    public static final Quantity CHARGE_PER_FRAME = new Quantity("charge_per_frame", "e", "Charge per frame");
    public static final Quantity ALPHA = new Quantity("alpha", "%", "IPC, mean of horizontal and vertical");
    public static final Quantity ALPHA_H = new Quantity("alpha_h", "%", "IPC along x", "alpha_v");
    public static final Quantity ALPHA_V = new Quantity("alpha_v", "%", "IPC along y", "alpha_h");
    public static final Quantity ALPHA_D = new Quantity("alpha_d", "%", "IPC along the diagonals");
    public static final Quantity BETA = new Quantity("beta", PPM_PER_E, "Ramp curvature at the reset");
    public static final Quantity NLIPC_H = new Quantity("nlipc_h", PPM_PER_E, "Non-linear IPC along x", "nlipc_v");
    public static final Quantity NLIPC_V = new Quantity("nlipc_v", PPM_PER_E, "Non-linear IPC along y", "nlipc_h");
    public static final Quantity SUM_A = new Quantity("sum_a", PPM_PER_E, "Sum of the BFE kernel");
    public static final Quantity READ_NOISE = new Quantity("read_noise", "e", "Noise of one read in the flats");
    public static final Quantity LAMP_DRIFT =
            new Quantity("lamp_drift", "%", "Rise of the light over the brightest flats' ramp");
    public static final Quantity TRAPPED_CHARGE =
            new Quantity("trapped_charge", "%", "Share of the current that traps come to take");
    public static final Quantity TRAP_TIME = new Quantity("trap_time", "frame", "Time constant of those traps");
    public static final Quantity CORR_H = new Quantity("corr_h", "DN^2", "Covariance of neighbours along x", "corr_v");
    public static final Quantity CORR_V = new Quantity("corr_v", "DN^2", "Covariance of neighbours along y", "corr_h");
    public static final Quantity SIGNAL_MAX =
            new Quantity("signal_max", "DN", "Signal since the reset at the last frame of the non-linearity fit");
    public static final Quantity NL_INTERCEPT =
            new Quantity("nl_intercept", "frame", "Time from the reset at which the polynomial meets frame 1's level");
    public static final Quantity CHI2 = new Quantity("chi2", "", "Chi-squared per degree of freedom");
    public static final Quantity SLOPE_2A = new Quantity("slope_2a", PPM_PER_E, "Method 2a: raw gain against duration");
    public static final Quantity SLOPE_2B = new Quantity("slope_2b", PPM_PER_E, "Method 2b: raw gain against start");
    public static final Quantity SLOPE_3 =
            new Quantity("slope_3", PPM_PER_E, "Method 3: neighbour correlation against signal");
    public static final Quantity M2_A00 = new Quantity("m2_a_0_0", PPM_PER_E, "Method 2a: a(0,0) = 3 beta - slope");
    public static final Quantity M2_BETA = new Quantity("m2_beta", PPM_PER_E, "Method 2b: beta + 4(1+3 alpha) alpha'");
    public static final Quantity M2_SUM_A =
            new Quantity("m2_sum_a", PPM_PER_E, "Method 2b: sum of a + 8(1+3 alpha) alpha'");
    public static final Quantity M3_IPNL =
            new Quantity("m3_ipnl", PPM_PER_E, "Method 3: [K2a' + 2KK']<1,0> - alpha sum of a");
    public static final Quantity ALPHA_HOT = new Quantity("alpha_hot", "%", "IPC from hot pixels in the darks");
    public static final Quantity ALPHA_D_HOT = new Quantity("alpha_d_hot", "%", "Diagonal IPC from hot pixels");
    public static final Quantity ALPHA_HOT_DIFF =
            new Quantity("alpha_hot_diff", "%", "IPC from hot pixels less IPC from the flats");

    /** The kernel's centre if charge is conserved within its 5×5 pixels. */
    public static final Quantity BFE_SUM_RULE =
            new Quantity("bfe_0_0_sum_rule", PPM_PER_E, "BFE kernel's centre from the other 24 values");

    /** [K²a′ + KK′]. */
    public static final KernelQuantities IPNL = new KernelQuantities("ipnl", "Inter-pixel non-linearity");

    /** a′, free of IPC. */
    public static final KernelQuantities BFE = new KernelQuantities("bfe", "Brighter-fatter kernel");

    public static final List<Quantity> ALL = Stream.of(
                    List.of(GAIN, GAIN_RAW, GAIN_IPC, CHARGE_PER_FRAME, ALPHA, ALPHA_H, ALPHA_V, ALPHA_D, BETA),
                    List.of(NLIPC_H, NLIPC_V, SUM_A, READ_NOISE, CHI2, CORR_H, CORR_V, SIGNAL_MAX, NL_INTERCEPT),
                    IntStream.rangeClosed(2, MAX_ORDER)
                            .mapToObj(Quantities::nonLinearity)
                            .toList(),
                    List.of(SLOPE_2A, SLOPE_2B, SLOPE_3, M2_A00, M2_BETA, M2_SUM_A, M3_IPNL),
                    List.of(ALPHA_HOT, ALPHA_D_HOT, ALPHA_HOT_DIFF),
                    IPNL.all(),
                    BFE.all(),
                    List.of(BFE_SUM_RULE, LAMP_DRIFT, TRAPPED_CHARGE, TRAP_TIME),
                    DiffusionQuantities.ALL,
                    ResetQuantities.ALL,
                    NoiseQuantities.ALL,
                    LinearityQuantities.ALL)
            .flatMap(List::stream)
            .toList();

    private Quantities() {}

    /** The coefficient c_n of the mean ramp S = L + c₂L² + c₃L³ + …, where L is the signal of a linear detector. */
    public static Quantity nonLinearity(int order) {
        return new Quantity("nl_" + order, "DN^-" + (order - 1), "Non-linearity coefficient of order " + order);
    }

    public static Optional<Quantity> byKey(String key) {
        return ALL.stream().filter(quantity -> quantity.key().equals(key)).findFirst();
    }

    /** What a quantity becomes when x and y are exchanged. */
    public static Quantity transposed(Quantity quantity) {
        return byKey(quantity.partner()).orElse(quantity);
    }

    /** The quantity of a stored key. One that this release does not know is kept under its key. */
    public static Quantity stored(String key, String unit) {
        return byKey(key).orElse(new Quantity(key, unit, key));
    }

    /** What a perfect measurement of {@code detector} gives, in the printed units. */
    public static Map<Quantity, Double> of(Detector detector) {
        Map<Quantity, Double> values = new LinkedHashMap<>();
        values.put(GAIN, detector.gain());
        values.put(CHARGE_PER_FRAME, detector.chargePerFrame());
        values.put(ALPHA, detector.ipc().mean() / Detector.PERCENT);
        values.put(ALPHA_H, detector.ipc().horizontal() / Detector.PERCENT);
        values.put(ALPHA_V, detector.ipc().vertical() / Detector.PERCENT);
        values.put(ALPHA_D, detector.ipc().diagonal() / Detector.PERCENT);
        values.put(BETA, detector.rampCurvature() / Detector.PPM);
        values.put(NLIPC_H, detector.nlIpc().at(1, 0) / Detector.PPM);
        values.put(NLIPC_V, detector.nlIpc().at(0, 1) / Detector.PPM);
        values.put(SUM_A, detector.sumA() / Detector.PPM);
        IPNL.forEach(detector.ipnl(), values::put);
        BFE.forEach(detector.bfe(), values::put);
        values.put(BFE_SUM_RULE, sumRule(detector.bfe()) / Detector.PPM);
        return values;
    }

    /** Minus the sum of a kernel's 24 measured values around its centre. */
    public static double sumRule(Kernel kernel) {
        return kernel.at(0, 0) - Lag.MEASURED.stream().mapToDouble(kernel::at).sum();
    }

    /** The 25 values of a kernel and their symmetry averages. */
    public static final class KernelQuantities {
        private final List<Quantity> values;
        private final List<Quantity> averages;

        private KernelQuantities(String prefix, String name) {
            values = Lag.MEASURED.stream()
                    .map(lag -> new Quantity(
                            key(prefix, lag.dx(), lag.dy()),
                            PPM_PER_E,
                            name + " at (" + lag.dx() + "," + lag.dy() + ")",
                            key(prefix, lag.dy(), lag.dx())))
                    .toList();
            averages = Lag.SYMMETRY_CLASSES.stream()
                    .map(lag -> new Quantity(
                            prefix + "_avg_" + lag.dx() + "_" + lag.dy(),
                            PPM_PER_E,
                            name + ", average <" + lag.dx() + "," + lag.dy() + ">"))
                    .toList();
        }

        private static String key(String prefix, int dx, int dy) {
            return (prefix + "_" + dx + "_" + dy).replace('-', 'm');
        }

        /** The value at one lag, such as {@code ipnl_m1_0}. */
        public Quantity at(int dx, int dy) {
            return values.get(Lag.MEASURED.indexOf(new Lag(dx, dy)));
        }

        /** The symmetry average for dx ≥ dy ≥ 0, such as {@code ipnl_avg_1_0}. */
        public Quantity average(int dx, int dy) {
            return averages.get(Lag.SYMMETRY_CLASSES.indexOf(new Lag(dx, dy)));
        }

        /** The 25 values, in the order of {@link Lag#MEASURED}. */
        public List<Quantity> values() {
            return values;
        }

        /** The five averages, then the 25 values. */
        public List<Quantity> all() {
            return Stream.concat(averages.stream(), values.stream()).toList();
        }

        /** Hands over each quantity of {@link #all} for a kernel in 1/e, as ppm/e. */
        public void forEach(Kernel kernel, BiConsumer<Quantity, Double> action) {
            for (int i = 0; i < averages.size(); i++) {
                Lag lag = Lag.SYMMETRY_CLASSES.get(i);
                action.accept(averages.get(i), kernel.symmetryAverage(lag.dx(), lag.dy()) / Detector.PPM);
            }
            for (int i = 0; i < values.size(); i++) {
                action.accept(values.get(i), kernel.at(Lag.MEASURED.get(i)) / Detector.PPM);
            }
        }
    }
}
