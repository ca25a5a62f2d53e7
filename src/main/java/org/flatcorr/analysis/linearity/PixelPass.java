package org.flatcorr.analysis.linearity;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.linearity.CurveModel;
import org.flatcorr.fit.linearity.PixelSteps;
import org.flatcorr.fit.linearity.TermFit;
import org.flatcorr.measure.linearity.BiasMeter;
import org.flatcorr.measure.linearity.BlockReader;
import org.flatcorr.measure.linearity.ChosenFrames;
import org.flatcorr.measure.linearity.LinearityPlan;
import org.flatcorr.measure.linearity.RampBlock;
import org.flatcorr.measure.tile.BandPass;
import org.flatcorr.measure.tile.BandProbe;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.LinearityPlanes;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.result.section.linearity.SharedCurve;

/** Fits every pixel, in bands of rows. Each band holds one flat at a time, and writes its own rows of the planes. */
final class PixelPass implements BandProbe<Region> {
    /** The values of one flat in a band. They then stay in the processor's cache between reading and fitting. */
    private static final int BAND_VALUES = 100_000;

    /** A pixel is hot from this share of the brightest flat's rate. */
    private static final double HOT = 0.1;

    private final LinearityPlan plan;
    private final LinearityPlanes planes;
    private final Progress progress;
    private final BlockReader reader;
    private final BiasMeter meter;
    private final CurveModel model;
    private final TermFit fit;
    private final double hotRate;

    private PixelPass(LinearityPlan plan, CurveModel model, LinearityPlanes planes, Progress progress) {
        this.plan = plan;
        this.planes = planes;
        this.progress = progress;
        reader = plan.newReader();
        meter = new BiasMeter(plan.unlit());
        this.model = model;
        fit = new TermFit(model);
        hotRate = plan.hasDarks()
                ? HOT
                        * plan.flats().stream()
                                .mapToDouble(ChosenFrames::rate)
                                .max()
                                .orElseThrow()
                : Double.POSITIVE_INFINITY;
    }

    /** Measures the bias in all rows that {@code covered} has, and the rest in the plan's region. */
    static PixelLinearity run(
            LinearityPlan plan, CurveModel model, Region covered, Workers workers, Progress progress) {
        int width = plan.geometry().width();
        LinearityPlanes planes = LinearityPlanes.blank(width, plan.geometry().height());
        int rows = Math.max(1, BAND_VALUES / plan.longest() / width);
        List<Region> bands = IntStream.iterate(covered.y(), y -> y < covered.yEnd(), y -> y + rows)
                .mapToObj(y -> new Region(0, y, width, Math.min(rows, covered.yEnd() - y)))
                .toList();
        BandPass.run(
                "Fitting each pixel", bands, () -> new PixelPass(plan, model, planes, progress), workers, progress);
        CurveModel.CurveAnchor anchor = model.anchor();
        return new PixelLinearity(model.curve(), plan.sign(), anchor.share(), plan.sign() * anchor.pivot(), planes);
    }

    @Override
    public Region measure(Region band) {
        BiasMeter.ResetValues pedestal = meter.measure(band);
        float[] bias = pedestal.bias();
        int width = band.width();
        int start = band.y() * width;
        int sign = plan.sign();
        int[] pixels = new int[bias.length];
        int count = 0;
        for (int y = band.y(), i = 0; y < band.yEnd(); y++) {
            for (int x = 0; x < width; x++, i++) {
                planes.bias()[start + i] = sign * bias[i];
                if (plan.region().contains(x, y) && !plan.mask().isBad(x, y)) {
                    planes.flags()[start + i] = LinearityFlag.UNDEFINED.bit() | LinearityFlag.NOT_FITTED.bit();
                    pixels[count] = i;
                    count += Float.isNaN(bias[i]) ? 0 : 1;
                }
            }
        }
        fit.start(count);
        for (int flat = 0; count > 0 && flat < plan.flats().size(); flat++) {
            progress.checkCancelled();
            add(reader.read(plan.flats().get(flat), band), pixels, count, bias);
        }
        for (int p = 0; p < count; p++) {
            int i = pixels[p];
            store(
                    start + i,
                    fit.solve(p, bias[i]) | (pedestal.rate()[i] > hotRate ? LinearityFlag.HOT.bit() : 0),
                    sign);
        }
        return band;
    }

    private void add(RampBlock block, int[] pixels, int count, float[] bias) {
        // Made anew, since the collector may pack the old scratch space of several threads into the same cache lines.
        PixelSteps steps = new PixelSteps(model, block.times().frames());
        for (int p = 0; p < count; p++) {
            steps.take(block, pixels[p], bias[pixels[p]]);
            fit.add(p, steps);
        }
    }

    private void store(int pixel, int flags, int sign) {
        // A pixel that is full in the darks does not rise in the flats either, and is hot rather than dead.
        planes.flags()[pixel] = LinearityFlag.HOT.isIn(flags) ? flags & ~LinearityFlag.DEAD.bit() : flags;
        planes.saturation()[pixel] = (float) (sign * fit.saturation());
        planes.limit()[pixel] = (float) (sign * fit.limit());
        planes.error()[pixel] = (float) (100 * fit.error());
        for (int k = 0; k < SharedCurve.TERMS; k++) {
            planes.terms()[k][pixel] = (float) fit.terms()[k];
        }
    }
}
