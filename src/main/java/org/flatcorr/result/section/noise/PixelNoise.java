package org.flatcorr.result.section.noise;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Spread;

/** Each pixel's bias, noise, dark current and flags. */
public record PixelNoise(List<PixelImage> images) implements Section {
    public static final String FILE = "noise.fits";

    public static final String BIAS = "BIAS";
    public static final String RESET_NOISE = "RESET_NOISE";
    public static final String READ_NOISE = "READ_NOISE";
    public static final String CDS_NOISE = "CDS_NOISE";
    public static final String TOTAL_NOISE = "TOTAL_NOISE";
    public static final String DARK_CURRENT = "DARK_CURRENT";
    public static final String FLAGS = "FLAGS";

    public static final SectionKind<PixelNoise> KIND = new SectionKind<>(
            PixelNoise.class, "pixel_noise", List.of(FILE), in -> new PixelNoise(in.images(FILE)), (all, parts) -> all);

    /** A histogram takes at most about this many pixels, and has this many bins. */
    private static final int SAMPLE = 100_000;

    private static final int BINS = 60;

    /** It reaches this many robust σ below the median, and twice as far above. */
    private static final double REACH = 5;

    @Override
    public SectionKind<PixelNoise> kind() {
        return KIND;
    }

    public PixelImage image(String key) {
        return images.stream()
                .filter(image -> image.key().equals(key))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(FILE + " has no " + key));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.images(FILE, images);
        out.json().text("file", FILE).object("flags", () -> {
            for (PixelFlag flag : PixelFlag.values()) {
                out.json().integer(flag.name().toLowerCase(Locale.ROOT), flag.bit());
            }
        });
    }

    @Override
    public List<PixelImage> pixelImages() {
        return images;
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Each pixel")
                .note("These images are in " + FILE + ". Its flags add up: " + PixelFlag.legend()
                        + ". The maps and the values for the whole detector are of the pixels without any.")
                .images(images)
                .charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        return Stream.of(CDS_NOISE, DARK_CURRENT)
                .map(this::image)
                .flatMap(this::histogram)
                .toList();
    }

    private Stream<Chart> histogram(PixelImage image) {
        float[] flags = image(FLAGS).values();
        // An odd stride visits all columns.
        int stride = flags.length / SAMPLE | 1;
        double[] values = IntStream.iterate(0, i -> i < flags.length, i -> i + stride)
                .filter(i -> !PixelFlag.REFERENCE.isIn((int) flags[i]))
                .mapToDouble(i -> image.values()[i])
                .filter(Double::isFinite)
                .toArray();
        Spread spread = Spread.of(values);
        if (!(spread.sigma() > 0)) {
            return Stream.empty();
        }
        int bins = (int) Math.min(BINS, 3 * Math.sqrt(values.length));
        double low = spread.median() - REACH * spread.sigma();
        double width = 3 * REACH * spread.sigma() / bins;
        double[] shares = new double[bins];
        int outside = 0;
        for (double value : values) {
            double bin = (value - low) / width;
            if (bin >= 0 && bin < bins) {
                shares[(int) bin] += 100.0 / values.length;
            } else {
                outside++;
            }
        }
        double[] middles = IntStream.range(0, bins)
                .mapToDouble(bin -> low + (bin + 0.5) * width)
                .toArray();
        return Stream.of(new Chart(
                image.description(),
                Text.format(
                        "The median of the light-sensitive pixels is %.4g %s, and %.2g%% lie outside the plot. The width"
                                + " includes the error of each pixel's value.",
                        spread.median(), image.unit(), 100.0 * outside / values.length),
                image.unit(),
                "% of the pixels",
                List.of(Chart.Series.of("pixels", Chart.Style.STEPS, Chart.BLUE, middles, shares))));
    }
}
