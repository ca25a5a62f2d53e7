package org.flatcorr.simulate;

import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.charge.AreaChange;
import org.flatcorr.simulate.charge.ChargeField;
import org.flatcorr.simulate.charge.ChargeSources;
import org.flatcorr.simulate.charge.ElectronPairs;
import org.flatcorr.simulate.charge.ExposureLight;
import org.flatcorr.simulate.charge.MovingEdges;
import org.flatcorr.simulate.charge.TrappedCharge;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.readout.Couplings;
import org.flatcorr.simulate.readout.Readout;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.Schedule;

/** One exposure in progress. It holds the present charge and nothing of earlier frames. */
public final class Integration {
    private final Setup setup;
    private final Exposure exposure;
    private final ExposureLight light;
    private final Deviates cosmicDraws;
    private final ChargeField field;
    private final Optional<TrappedCharge> traps;
    private final Readout readout;
    private final int lastRead;
    private int tick;
    private int lastReset;
    private int frame = 1;
    private int[] sums = new int[0];

    /** The start of {@code exposure}, which follows the {@code earlier} ones of the plan. */
    Integration(Setup setup, Exposure exposure, List<Exposure> earlier, Optional<Ramp> cube, Workers workers) {
        this.setup = setup;
        this.exposure = exposure;
        // One seed is one detector. Under visible light it has other exposures than in the infrared.
        Deviates random = (setup.visible().isPresent()
                        ? setup.random().branch(Deviates.Purpose.VISIBLE)
                        : setup.random())
                .branch(exposure.isFlat() ? Deviates.Purpose.FLAT : Deviates.Purpose.DARK)
                .branch(exposure.number());
        cosmicDraws = random.branch(Deviates.Purpose.COSMIC_RAYS);
        light = setup.lamp().during(exposure);
        double step = 1.0 / setup.substeps();
        double typical = light.flux().total() * step;
        AreaChange areas = new AreaChange(setup.detector().areaKernel(), typical, setup.variations());
        Optional<ElectronPairs> pairs = setup.visible()
                .filter(visible -> visible.quantumYield() > 0 && light.flux().light() > 0)
                .map(visible -> new ElectronPairs(
                        visible, light.flux().light() / light.flux().total()));
        Optional<MovingEdges> edges = setup.scene()
                .filter(scene -> exposure.isFlat())
                .map(scene -> new MovingEdges(
                        scene, setup.detector(), setup.pixels().response(light, exposure.lamp() * step)));
        field = new ChargeField(
                new ChargeSources(setup.pixels().rates(light, step), typical, areas, pairs, edges), random, workers);
        traps = setup.trapHistory()
                .map(history -> new TrappedCharge(
                        history.traps(),
                        setup.pixels(),
                        history.after(earlier, workers),
                        setup.resetLevel(),
                        random,
                        workers));
        readout = new Readout(setup.electronics(), setup.pixels(), exposure, cube, random, workers);
        lastRead = Schedule.lastRead(exposure.pattern());
        tick = setup.schedule().start();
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
            readout.read(field.charge(), couplings((int) read), (int) read, frame, out);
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

    private Couplings couplings(int read) {
        int start = setup.schedule().start();
        // Two pixels couple as at their mean charge, which is half of a single pixel's step.
        double stepped = read > 1
                ? setup.resetGrid().map(grid -> grid.signal(exposure) / 2).orElse(0.0)
                : 0;
        return new Couplings(
                setup.detector(),
                setup.variations(),
                light.between(lastReset - start, read - start),
                setup.resetLevel() + stepped,
                read - lastReset);
    }

    /** Goes from this tick to the next; if {@code observe}, the field keeps the charge as it was at this one. */
    private void advance(boolean observe) {
        boolean isReset = setup.schedule().resets().contains(tick);
        if (isReset) {
            reset();
        }
        boolean goesOn = tick < lastRead;
        field.step(observe || traps.isPresent(), goesOn);
        if (traps.isPresent() && !isReset) {
            traps.get().advance(field.charge(), tick);
        }
        for (int step = 1; goesOn && step < setup.substeps(); step++) {
            field.step(false, true);
        }
        setup.cosmicRays().strike(field, setup.pixels().field(), cosmicDraws.branch(tick));
        if (tick == 1) {
            setup.resetGrid()
                    .ifPresent(grid -> field.deposit(grid, setup.pixels().field(), grid.signal(exposure)));
        }
        tick++;
    }

    private void reset() {
        if (traps.isPresent() && tick > setup.schedule().start()) {
            // The traps fill up to the moment of the reset.
            field.observe();
            traps.get().advance(field.charge(), tick);
            traps.get().reset();
        }
        field.reset(setup.resetLevel());
        lastReset = tick;
    }
}
