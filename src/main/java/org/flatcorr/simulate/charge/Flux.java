package org.flatcorr.simulate.charge;

/**
 * The mean charge that reaches an ordinary pixel in one frame time, in e.
 *
 * @param light the photo-charge
 * @param dark the dark charge
 */
public record Flux(double light, double dark) {
    /** I·Δt of Hirata &amp; Choi 2020, eq. 15. */
    public double total() {
        return light + dark;
    }

    /** This flux with the light multiplied by {@code lamp}. */
    public Flux dimmed(double lamp) {
        return new Flux(lamp * light, dark);
    }
}
