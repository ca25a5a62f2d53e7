package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.flatcorr.SharedData;
import org.junit.jupiter.api.Test;

/** Files from other projects' test suites, against the values that astropy read from them. */
class PublicFitsTest extends ReaderFixture {
    private static final Map<String, String> REFUSED = Map.of(
            "iccz11q4q_ima.fits", "already calibrated",
            "jwst_nirspec_ipc_with_asdf_extension.fits", "reference file",
            "compressed_float_bzero.fits", "a 1-D array",
            "random_groups.fits", "random groups",
            "tb.fits", "only tables");

    @Test
    void eachIsReadToItsValuesOrRefusedForTheTrueReason() throws IOException {
        Path root = SharedData.path("public-fits");
        JsonObject all = JsonParser.parseString(Files.readString(root.resolve("expected.json")))
                .getAsJsonObject();
        assertAll(all.entrySet().stream().map(entry -> () -> {
            Path file = root.resolve(entry.getKey());
            String reason = REFUSED.get(file.getFileName().toString());
            if (reason != null) {
                assertRefused(file, reason);
                return;
            }
            assertFalse(ramps(file).isEmpty());
            for (JsonElement hdu : entry.getValue().getAsJsonArray()) {
                check(file, hdu.getAsJsonObject());
            }
        }));
    }

    private void check(Path file, JsonObject expected) {
        double[] values = ramps(file, "hdu", expected.get("hdu").getAsString()).stream()
                .map(ReaderFixture::pixels)
                .flatMapToDouble(pixels -> IntStream.range(0, pixels.length).mapToDouble(i -> pixels[i]))
                .toArray();
        DoubleSummaryStatistics defined =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        long size = expected.getAsJsonArray("shape").asList().stream()
                .mapToLong(JsonElement::getAsLong)
                .reduce(1, Math::multiplyExact);
        assertEquals(size, values.length, file.toString());
        boolean any = defined.getCount() > 0;
        Map.of(
                        "nonfinite",
                        (double) (size - defined.getCount()),
                        "sum",
                        defined.getSum(),
                        "min",
                        any ? defined.getMin() : Double.NaN,
                        "max",
                        any ? defined.getMax() : Double.NaN,
                        "first",
                        values[0],
                        "last",
                        values[values.length - 1])
                .forEach((key, actual) -> {
                    double wanted = expected.get(key).isJsonNull()
                            ? Double.NaN
                            : expected.get(key).getAsDouble();
                    // Astropy scales 16-bit integers in single precision, and so rounds once more than we do.
                    boolean scaled = file.endsWith("scale.fits");
                    assertEquals(wanted, actual, scaled ? 0x1p-22 * wanted : 0, file + " " + key);
                });
    }
}
