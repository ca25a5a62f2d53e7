package org.flatcorr.analysis.noise;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.measure.noise.PixelSums;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.noise.PixelFlag;

/** The pixels of a region, counted by their flags, with the tallies of the ordinary ones. */
final class RegionTallies {
    /** What is tallied. Those named after a noise are variances. */
    enum Tallied {
        BIAS,
        BIAS_NOISE,
        RATE,
        RATE_NOISE,
        READ,
        READ_ALONE,
        READ_DEGREES,
        CDS,
        RESET,
        TOTAL,
        REFERENCE_READ,
        LOG_HOT,
        JUMP,
        SWITCHES,
        IS_HOT,
        IS_TELEGRAPH,
        IS_DEAD,
        IS_NOISY
    }

    private final Map<Tallied, ValueTally> tallies = new EnumMap<>(Tallied.class);

    RegionTallies() {
        Arrays.stream(Tallied.values()).forEach(kind -> tallies.put(kind, new ValueTally()));
    }

    static RegionTallies of(Region region, int width, NoisePass pass, PixelFlags flags, PixelVariances variances) {
        RegionTallies all = new RegionTallies();
        PixelSums sums = pass.pixels();
        // By flags, the number of pixels.
        int[] counts = new int[1 << PixelFlag.values().length];
        for (int y = region.y(); y < region.yEnd(); y++) {
            for (int x = region.x(); x < region.xEnd(); x++) {
                int pixel = y * width + x;
                int bits = flags.at(pixel);
                counts[bits]++;
                if (bits == 0) {
                    all.addOrdinary(pixel, sums, variances.at(x, y));
                } else if (PixelFlag.REFERENCE.isIn(bits)) {
                    all.of(Tallied.REFERENCE_READ)
                            .add(sums.moved(pixel) ? variances.at(x, y).read() : Double.NaN);
                } else if (PixelFlag.HOT.isIn(bits)) {
                    all.of(Tallied.LOG_HOT).add(Math.log(flags.excess(x, y)));
                } else if (PixelFlag.TELEGRAPH.isIn(bits)) {
                    all.of(Tallied.JUMP).add(sums.jump(pixel));
                    all.of(Tallied.SWITCHES).add(sums.switches(pixel));
                }
            }
        }
        all.count(counts);
        return all;
    }

    private void addOrdinary(int pixel, PixelSums sums, PixelVariances.OnePixel own) {
        of(Tallied.BIAS).add(own.bias());
        of(Tallied.BIAS_NOISE).add(sums.firstVariance(pixel) / sums.firsts(pixel));
        of(Tallied.RATE).add(sums.rate(pixel));
        of(Tallied.RATE_NOISE).add(sums.slopeVariance(pixel) / sums.rateWeight(pixel));
        of(Tallied.READ).add(own.read());
        of(Tallied.READ_ALONE).add(own.readAlone());
        of(Tallied.READ_DEGREES).add(1.0 / sums.clean(pixel));
        of(Tallied.CDS).add(own.cds());
        of(Tallied.RESET).add(own.reset());
        of(Tallied.TOTAL).add(own.total());
    }

    private void count(int[] counts) {
        for (int bits = 0; bits < counts.length; bits++) {
            if (!PixelFlag.REFERENCE.isIn(bits)) {
                of(Tallied.IS_HOT).add(PixelFlag.HOT.isIn(bits) ? 1 : 0, counts[bits]);
                of(Tallied.IS_TELEGRAPH).add(PixelFlag.TELEGRAPH.isIn(bits) ? 1 : 0, counts[bits]);
                of(Tallied.IS_DEAD).add(PixelFlag.DEAD.isIn(bits) ? 1 : 0, counts[bits]);
                of(Tallied.IS_NOISY).add(PixelFlag.NOISY.isIn(bits) ? 1 : 0, counts[bits]);
            }
        }
    }

    static RegionTallies sum(List<RegionTallies> parts) {
        RegionTallies sum = new RegionTallies();
        parts.forEach(part -> sum.tallies.forEach((kind, tally) -> tally.add(part.of(kind))));
        return sum;
    }

    ValueTally of(Tallied kind) {
        return tallies.get(kind);
    }

    /** The number of ordinary pixels that have a noise. */
    long ordinary() {
        return (long) of(Tallied.READ).count();
    }
}
