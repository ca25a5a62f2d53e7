package org.flatcorr.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/java.md, run on a simulated detector with a gain of 2.06 e/DN and an α_H of 1.5%. */
class JavaPageTest {
    @TempDir
    static Path lab;

    private static List<RandomAccessibleInterval<UnsignedShortType>> flats;
    private static List<RandomAccessibleInterval<UnsignedShortType>> darks;

    @BeforeAll
    static void simulate() throws IOException {
        SimulatedImages images = SimulatedImages.in(lab);
        flats = images.flats();
        darks = images.darks();
    }

    @Test
    void fromFiles() {
        Request request = Request.of(List.of(lab.resolve("flats")), List.of(lab.resolve("darks")));
        Results results = request.with("grid", "2x1").run();
        Value gain = results.get("gain"); // value(), error() and unit()
        Value corner = results.get("alpha_h", 0, 0); // one super-pixel
        results.save(lab.resolve("result"), false); // Results.open reads it again

        assertEquals(2.06, gain.value(), 4 * gain.error());
        assertEquals(1.5, corner.value(), 4 * corner.error());
        assertEquals(gain, Results.open(lab.resolve("result")).get("gain"));
    }

    @Test
    void fromImages() {
        Results results = Request.ofImages(flats, darks).with("border", "4").run();

        assertEquals(2.06, results.get("gain").value(), 4 * results.get("gain").error());
    }

    @Test
    void theOtherCommands() {
        Results noise = Request.noise(List.of())
                .withImages("darks", darks)
                .with("gain", "2.06")
                .run();
        Value readNoise = noise.get("read_noise_e");
        Img<FloatType> bias = noise.image("BIAS"); // an extension of noise.fits

        assertEquals(4, readNoise.value(), 0.03 * 4);
        assertEquals(19222 / 2.06, bias.getAt(20, 30).get(), 10);
    }

    @Test
    void correctingARamp() {
        Results results = Request.ofImages(flats, darks).run();
        RandomAccessibleInterval<UnsignedShortType> ramp = flats.get(0);
        Img<FloatType> electrons =
                Calibration.of(results).with("reset-frame", "1").correct(ramp);

        long last = ramp.max(2);
        double charge = last * results.get("charge_per_frame").value();
        assertArrayEquals(ramp.dimensionsAsLongArray(), electrons.dimensionsAsLongArray());
        assertEquals(
                charge,
                LongStream.range(10, 110)
                        .mapToDouble(x -> electrons.getAt(x, 30, last).get())
                        .average()
                        .orElseThrow(),
                0.01 * charge);
    }

    @Test
    void theCorrelationFunction() {
        Interval active = Intervals.expand(flats.get(0), -4, -4, 0); // without the reference border
        var first = Views.interval(flats.get(0), active);
        var second = Views.interval(flats.get(1), active);
        FrameCorrelation c = FrameCorrelation.ofPair(first, second, new FrameNumbers(3, 5, 3, 5), 2);
        double alphaH = c.at(1, 0) / (2 * c.at(0, 0)); // a first estimate of the IPC along x

        // N pairs know a correlation coefficient to 1/√N.
        assertEquals(0.015, alphaH, 4 * 0.5 / Math.sqrt((double) c.pairs(1, 0)));
    }

    @Test
    void thePageShowsThisCode() throws IOException {
        String source = squeezed(Files.readString(Path.of("src/test/java/org/flatcorr/api/JavaPageTest.java")));
        List<String> examples = Pattern.compile("(?s)```java(.*?)```")
                .matcher(Files.readString(Path.of("docs/java.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertEquals(5, examples.size());
        examples.forEach(example -> assertTrue(source.contains(squeezed(example)), example));
    }

    private static String squeezed(String code) {
        return code.replaceAll("\\s", "");
    }
}
