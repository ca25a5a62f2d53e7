package org.flatcorr.fit.pooled;

import java.util.List;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;

/**
 * Where each unknown lies in a parameter vector. The advanced fit has the first {@link #ADVANCED} of them.
 *
 * <p>They are amplitudes, 1/g and α/g in place of g and α. The statistics are then homogeneous of degree one in them,
 * so that a linear step away from the detector's solution stays exact for a tile of another gain or brightness.
 */
public final class Parameters {
    public static final int INVERSE_GAIN = 0;

    /** α_H/g, α_V/g and α_D/g. */
    public static final int IPC = 1;

    /** The 25 values of a kernel, in 1/e. */
    public static final int KERNEL = 4;

    public static final int ADVANCED = KERNEL + 25;

    /** α′_H and α′_V, in 1/e. */
    public static final int NL_IPC = ADVANCED;

    public static final int SUM_A = NL_IPC + 2;

    /** The covariance of one read's noise at the four step lags, in DN². */
    public static final int READ = SUM_A + 1;

    public static final int RAMP = READ + 4;

    private Parameters() {}

    /** The power of a tile's level by which a parameter, solved for at another level, has to be scaled. */
    static int levelPower(int index) {
        return index < KERNEL ? 1 : index < READ ? 0 : 2;
    }

    /** A small change of a parameter, for derivatives. */
    static double nudge(int index, double[] values, double level, double duration) {
        double inverseGain = values[INVERSE_GAIN];
        return 1e-6
                * switch (levelPower(index)) {
                    case 1 -> inverseGain;
                    case 0 -> inverseGain / (level * duration);
                    default -> inverseGain * level;
                };
    }

    static Ipc ipc(double[] values) {
        double gain = 1 / values[INVERSE_GAIN];
        return new Ipc(values[IPC] * gain, values[IPC + 1] * gain, values[IPC + 2] * gain);
    }

    /** A detector with this gain and IPC, whose ramp starts at {@code level} DN per frame. */
    public static Detector detector(double[] values, double level, Kernel nlIpc, Kernel bfe, double sumA) {
        double gain = 1 / values[INVERSE_GAIN];
        return new Detector(gain, gain * level, ipc(values), nlIpc, bfe, sumA, List.of());
    }
}
