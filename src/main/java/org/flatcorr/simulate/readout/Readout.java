package org.flatcorr.simulate.readout;

import java.util.Arrays;
import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.charge.PixelResponse;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.PinkNoise;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.NoiseLevels;
import org.flatcorr.simulate.settings.Schedule;

/** Reads the array during one exposure: the pixels' signal, the bias and every noise, in 16 bits. */
public final class Readout {
    private record ReadScratch(RowSignal signal, float[] active, float[] row, float[] noise) {}

    private final Electronics electronics;
    private final Region field;
    private final Geometry geometry;
    private final NoiseLevels levels;
    private final double gain;
    private final Deviates random;
    private final Workers workers;
    private final Optional<Ramp> cube;
    private final Optional<float[][]> wells;
    private final CorrelatedNoise correlated;
    private final TelegraphNoise telegraph;
    private final double weight;
    private final float white;
    private final float[] pedestals;
    private final float[][] pink;
    private final ReadScratch[] scratch;

    /**
     * The readout of one exposure.
     *
     * @param cube noise in e, with a plane for each frame
     */
    public Readout(
            Electronics electronics,
            PixelResponse pixels,
            Exposure exposure,
            Optional<Ramp> cube,
            Deviates random,
            Workers workers) {
        this.electronics = electronics;
        field = pixels.field();
        this.cube = cube;
        this.random = random;
        this.workers = workers;
        geometry = electronics.clocking().geometry();
        levels = electronics.noise();
        gain = electronics.gain();
        wells = pixels.fullWells();
        white = (float) ((exposure.isFlat() ? levels.flatWhite() : levels.darkWhite()) / gain);
        int reads = Schedule.lastRead(exposure.pattern());
        pedestals = new float[reads];
        new PinkNoise(reads).fill(random.branch(Deviates.Purpose.PEDESTAL), 0, reads, levels.pedestal(), pedestals);
        correlated = new CorrelatedNoise(electronics.clocking(), levels, gain, reads, random, workers);
        telegraph = new TelegraphNoise(electronics.telegraph(), gain, random);
        weight = electronics.countRate().weight(exposure);
        pink = new float[levels.hasPink() ? geometry.height() : 0][geometry.width()];
        scratch = new ReadScratch[workers.count()];
    }

    /**
     * Reads the array into {@code out}.
     *
     * @param tick the clock's value, from 1
     * @param frame the stored frame that this read is part of, from 1
     */
    public void read(float[][] charge, Couplings couplings, int tick, int frame, short[] out) {
        if (levels.hasPink()) {
            correlated.fill(tick - 1, pink);
        }
        int width = geometry.width();
        float level = (float) ((electronics.bias() + pedestals[tick - 1]) / gain);
        Deviates whiteDraws = random.branch(Deviates.Purpose.WHITE).branch(tick);
        Deviates resetDraws = random.branch(Deviates.Purpose.RESET).branch(tick - couplings.time());
        Rows.inStrips(workers, geometry.height(), (from, to, worker) -> {
            ReadScratch own = scratch(worker);
            for (int y = from; y < to; y++) {
                signal(charge, y, couplings, own);
                whiteDraws.branch(y).gaussians(own.noise);
                scaleReferencePixels(y, own.noise);
                electronics.pixelLevels().scaleNoise(y, own.noise);
                Rows.scale(own.noise, white, own.noise, level, width);
                Rows.add(own.row, 1, own.noise, width);
                electronics.pixelLevels().addBias(y, own.row, own.noise);
                if (levels.reset() > 0) {
                    resetDraws.branch(y).gaussians(own.noise);
                    Rows.add(own.row, (float) (levels.reset() / gain), own.noise, width);
                }
                if (levels.hasPink()) {
                    Rows.add(own.row, 1, pink[y], width);
                }
                telegraph.add(y, tick, own.row);
                if (cube.isPresent()) {
                    addCube(cube.get(), frame, y, own);
                }
                electronics.converter().digitize(own.row, y, out);
            }
        });
    }

    private void signal(float[][] charge, int y, Couplings couplings, ReadScratch own) {
        Region active = geometry.active();
        Arrays.fill(own.row, 0);
        if (y >= active.y() && y < active.yEnd()) {
            own.signal.signal(charge, y, couplings, own.active);
            System.arraycopy(own.active, 0, own.row, active.x(), active.width());
        }
    }

    private void scaleReferencePixels(int y, float[] noise) {
        Region active = geometry.active();
        int border = y >= active.y() && y < active.yEnd() ? active.x() : geometry.width();
        float ratio = (float) levels.referenceRatio();
        for (int x = 0; x < border; x++) {
            noise[x] *= ratio;
        }
        for (int x = Math.max(border, active.xEnd()); x < geometry.width(); x++) {
            noise[x] *= ratio;
        }
    }

    private void addCube(Ramp noise, int frame, int y, ReadScratch own) {
        Blocks.copy(noise.rows(frame, y, 1), own.noise);
        for (int x = 0; x < geometry.width(); x++) {
            if (!Float.isFinite(own.noise[x])) {
                throw new InputException("The noise cube " + noise.name() + " has no value at x = " + x + ", y = " + y
                        + " of frame " + frame + ". Give a cube with a number in every pixel.");
            }
        }
        Rows.add(own.row, (float) (1 / gain), own.noise, geometry.width());
    }

    private ReadScratch scratch(int worker) {
        if (scratch[worker] == null) {
            int width = geometry.width();
            scratch[worker] = new ReadScratch(
                    new RowSignal(electronics, field, wells, weight),
                    new float[width],
                    new float[width],
                    new float[Deviates.padded(width)]);
        }
        return scratch[worker];
    }
}
