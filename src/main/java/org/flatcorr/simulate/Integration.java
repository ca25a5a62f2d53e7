package org.flatcorr.simulate;

import java.util.Optional;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.charge.AreaChange;
import org.flatcorr.simulate.charge.ChargeField;
import org.flatcorr.simulate.charge.Flux;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.readout.Couplings;
import org.flatcorr.simulate.readout.Readout;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.Schedule;

/** One exposure in progress. It holds the present charge and nothing of earlier frames. */
public final class Integration {
    private final Setup setup;
    private final Exposure exposure;
    private final Flux flux;
    private final Deviates cosmicDraws;
    private final ChargeField field;
    private final Readout readout;
    private final int lastRead;
    private int tick;
    private int lastReset;
    private int frame = 1;
    private int[] sums = new int[0];

    Integration(Setup setup, Exposure exposure, Optional<Ramp> cube, Workers workers) {
        this.setup = setup;
        this.exposure = exposure;
        Deviates random = setup.random()
                .branch(exposure.isFlat() ? Deviates.Purpose.FLAT : Deviates.Purpose.DARK)
                .branch(exposure.number());
        cosmicDraws = random.branch(Deviates.Purpose.COSMIC_RAYS);
        flux = setup.flux().dimmed(exposure.lamp());
        double step = 1.0 / setup.substeps();
        double typical = flux.total() * step;
        AreaChange areas = new AreaChange(setup.detector().areaKernel(), typical, setup.variations());
        field = new ChargeField(setup.pixels().rates(flux, step), typical, areas, random, workers);
        readout = new Readout(setup.electronics(), setup.pixels(), exposure, cube, random, workers);
        lastRead = Schedule.lastRead(exposure.pattern());
        tick = setup.schedule().resets().get(0);
    }

    /** Fills {@code out} with the next frame, row by row, as unsigned 16-bit integers. */
    public void nextFrame(short[] out) {
        double[] reads = exposure.pattern().reads(frame);
        if (reads.length > 1 && sums.length == 0) {
            sums = new int[out.length];
        }
        for (double read : reads) {
            while (tick < read) {
                advance(false);
            }
            advance(true);
            Couplings couplings = new Couplings(
                    setup.detector(), setup.variations(), flux, setup.resetLevel(), (int) read - lastReset);
            readout.read(field.charge(), couplings, (int) read, frame, out);
            for (int i = 0; reads.length > 1 && i < out.length; i++) {
                sums[i] += (out[i] & 0xffff) - 0x8000;
            }
        }
        for (int i = 0; reads.length > 1 && i < out.length; i++) {
            out[i] = (short) ((int) Math.rint((double) sums[i] / reads.length) + 0x8000);
            sums[i] = 0;
        }
        frame++;
    }

    /** Goes from this tick to the next; if {@code observe}, the field keeps the charge as it was at this one. */
    private void advance(boolean observe) {
        if (setup.schedule().resets().contains(tick)) {
            field.reset(setup.resetLevel());
            lastReset = tick;
        }
        boolean goesOn = tick < lastRead;
        field.step(observe, goesOn);
        for (int step = 1; goesOn && step < setup.substeps(); step++) {
            field.step(false, true);
        }
        setup.cosmicRays().strike(field, setup.pixels().field(), cosmicDraws.branch(tick));
        tick++;
    }
}
