package org.flatcorr.result.quantity;

import java.util.List;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;

/** The commands that write a result folder. Each studies one side of a detector, and has its own chief quantities. */
public enum Study {
    CHARACTERIZE(
            "Detector characterization",
            List.of(
                    Quantities.GAIN,
                    Quantities.ALPHA_H,
                    Quantities.ALPHA_V,
                    Quantities.ALPHA_D,
                    Quantities.BETA,
                    Quantities.CHARGE_PER_FRAME,
                    Quantities.IPNL.at(0, 0),
                    Quantities.IPNL.average(1, 0),
                    Quantities.BFE.at(0, 0),
                    Quantities.BFE.average(1, 0),
                    Quantities.NLIPC_H,
                    Quantities.NLIPC_V)),
    DIFFUSION("Quantum yield and charge diffusion", DiffusionQuantities.HEADLINE),
    SINGLE_PIXEL_RESET("IPC from single-pixel resets", ResetQuantities.HEADLINE),
    NOISE("Noise and dark current", NoiseQuantities.HEADLINE),
    LINEARITY("Linearity of each pixel", LinearityQuantities.HEADLINE);

    /** The setting of a result that names its command. A characterization has none. */
    public static final String KEY = "command";

    private final String title;

    @SuppressWarnings("ImmutableEnumChecker") // The lists come from List.of.
    private final List<Quantity> headline;

    Study(String title, List<Quantity> headline) {
        this.title = title;
        this.headline = headline;
    }

    public String title() {
        return title;
    }

    /** The quantities that a report opens with. */
    public List<Quantity> headline() {
        return headline;
    }

    /** What the command's exposures are called, other than its darks. */
    public String exposure() {
        return this == SINGLE_PIXEL_RESET ? "reset exposure" : "flat";
    }

    /** The shell's name for the command. */
    public String command() {
        return Syntax.word(this);
    }

    /** What marks a result as this command's. */
    public Setting setting() {
        return new Setting(KEY, command());
    }
}
