package org.flatcorr.simulate.charge;

import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * Hits that each leave charge in a straight track of one to three pixels.
 *
 * @param chance of a hit in one pixel in one frame time
 * @param most the largest charge left in one pixel, in e; the smallest is a thirtieth of it
 */
public record CosmicRays(double chance, double most) {
    private static final double RANGE = 30;
    private static final int LONGEST = 3;

    public static CosmicRays of(OptionValues values) {
        double chance = values.get(SimulationOptions.COSMIC_RAYS) * 1e-6 * values.get(SimulationOptions.FRAME_TIME);
        return new CosmicRays(-StrictMath.expm1(-chance), values.get(SimulationOptions.COSMIC_CHARGE));
    }

    /** Adds the hits of one frame time. */
    public void strike(ChargeField charge, Region field, Deviates random) {
        for (long hit = 0, pixel = -1; ; hit++) {
            Deviates draws = random.branch(hit);
            pixel += draws.gap(0, chance);
            if (pixel >= field.area()) {
                return;
            }
            double angle = 2 * Math.PI * draws.uniform(1);
            double dx = StrictMath.cos(angle);
            double dy = StrictMath.sin(angle);
            double pace = 1 / Math.max(Math.abs(dx), Math.abs(dy));
            for (int i = 0; i <= (int) (LONGEST * draws.uniform(2)); i++) {
                int x = (int) (pixel % field.width() + Math.round(i * pace * dx));
                int y = (int) (pixel / field.width() + Math.round(i * pace * dy));
                if (x >= 0 && x < field.width() && y >= 0 && y < field.height()) {
                    charge.deposit(x, y, draws.logUniform(3L + i, most / RANGE, most));
                }
            }
        }
    }
}
