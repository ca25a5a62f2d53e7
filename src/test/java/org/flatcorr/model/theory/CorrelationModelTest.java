package org.flatcorr.model.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.flatcorr.SharedData;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Gaussian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CorrelationModelTest {
    private static final ReadPattern EVEN = ReadPattern.even(66).sinceReset(1);
    private static final ReadPattern UNEVEN = ReadPattern.of(
                    new double[] {1},
                    new double[] {2, 3},
                    new double[] {5},
                    new double[] {6, 7, 8, 9},
                    new double[] {14, 15},
                    new double[] {22})
            .sinceReset(1);

    /** A detector with every effect, each scaled by {@code strength}. */
    private static Detector lopsided(double strength) {
        double ppm = strength * Detector.PPM;
        Kernel a = Kernel.ofRows(new double[] {0, 0.3, 0.1}, new double[] {0, -1.5, 0.9}, new double[] {0, 0, 0});
        Ipc ipc = new Ipc(0.012 * strength, 0.02 * strength, 0.002 * strength);
        return new Detector(
                        2.06, 1460, ipc, new Ipc(0.05 * ppm, 0.08 * ppm, 0).coupling(), Kernel.ZERO, 0, List.of(ppm))
                .withAreaKernel(a.times(ppm));
    }

    private static double distance(Kernel first, Kernel second) {
        return first.plus(second.times(-1)).largestMagnitude();
    }

    @Test
    void reproducesTheReferenceTables() throws IOException {
        Gson gson = new Gson();
        JsonObject file = JsonParser.parseString(Files.readString(SharedData.path("model-values.json")))
                .getAsJsonObject();
        int tables = 0;
        for (JsonElement element : file.getAsJsonArray("cases")) {
            JsonObject c = element.getAsJsonObject();
            ToDoubleFunction<String> number = key -> c.get(key).getAsDouble();
            Detector detector = new Detector(
                            number.applyAsDouble("gain"),
                            number.applyAsDouble("charge_per_frame"),
                            new Ipc(
                                    number.applyAsDouble("alpha_h") / 100,
                                    number.applyAsDouble("alpha_v") / 100,
                                    number.applyAsDouble("alpha_d") / 100),
                            new Ipc(number.applyAsDouble("nlipc_h"), number.applyAsDouble("nlipc_v"), 0)
                                    .coupling()
                                    .times(Detector.PPM),
                            Kernel.ZERO,
                            0,
                            List.of(number.applyAsDouble("beta") * Detector.PPM))
                    .withAreaKernel(Kernel.ofRows(gson.fromJson(c.get("a"), double[][].class))
                            .times(Detector.PPM));
            for (JsonElement table : c.getAsJsonArray("correlations")) {
                int[] f = gson.fromJson(table.getAsJsonObject().get("frames"), int[].class);
                Kernel expected =
                        Kernel.ofRows(gson.fromJson(table.getAsJsonObject().get("c"), double[][].class));
                Kernel actual = CorrelationModel.predict(
                        Order.ALL_ORDER, detector, EVEN, new Frames(f[0], f[1], f[2], f[3]), 1, 2);
                assertEquals(
                        0,
                        distance(actual, expected),
                        1e-6 * expected.largestMagnitude(),
                        c.get("name") + Text.list(f));
                tables++;
            }
        }
        assertEquals(12, tables);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3,11,13,21", "3,21,3,21", "3,13,7,21", "41,61,2,31"})
    void tendsToTheMasterEquationAtSecondOrder(String text) {
        Frames frames = Frames.SYNTAX.parser().apply(text);
        DoubleUnaryOperator gap = strength -> distance(
                CorrelationModel.predict(Order.ALL_ORDER, lopsided(strength), EVEN, frames, 1, 2),
                CorrelationModel.predict(Order.LEADING, lopsided(strength), EVEN, frames, 1, 2));
        // A wrong first-order term would make the gap fall by 10, not by 100.
        assertEquals(100, gap.applyAsDouble(0.1) / gap.applyAsDouble(0.01), 5);
    }

    @ParameterizedTest
    @EnumSource(Order.class)
    void aGroupIsTheMeanOfItsReads(Order order) {
        Kernel sum = Kernel.ZERO;
        for (double b : UNEVEN.reads(4)) {
            for (double d : UNEVEN.reads(4)) {
                sum = sum.plus(CorrelationModel.predict(
                        order, lopsided(1), EVEN, new Frames(5, (int) b + 1, 1, (int) d + 1), 1, 2));
            }
        }
        Kernel grouped = CorrelationModel.predict(order, lopsided(1), UNEVEN, new Frames(3, 4, 1, 4), 1, 2);
        assertEquals(0, distance(grouped, sum.times(1.0 / 16)), 1e-9);
    }

    @Property(seed = "20", tries = 60)
    void obeysTheIdentities(
            @ForAll Order order,
            @ForAll @IntRange(min = 1, max = 6) int a,
            @ForAll @IntRange(min = 1, max = 6) int b,
            @ForAll @IntRange(min = 1, max = 6) int c,
            @ForAll @IntRange(min = 1, max = 6) int d,
            @ForAll @IntRange(min = 1, max = 6) int e) {
        Function<Frames, Kernel> model = f -> CorrelationModel.predict(order, lopsided(1), UNEVEN, f, 1, 3);
        Kernel abcd = model.apply(new Frames(a, b, c, d));
        assertEquals(0, distance(abcd, model.apply(new Frames(b, a, c, d)).times(-1)), 1e-9);
        assertEquals(0, distance(abcd, model.apply(new Frames(a, b, d, c)).times(-1)), 1e-9);
        assertEquals(0, distance(abcd, model.apply(new Frames(c, d, a, b)).flipped()), 1e-9);
        assertEquals(
                0, distance(abcd, model.apply(new Frames(a, e, c, d)).plus(model.apply(new Frames(e, b, c, d)))), 1e-9);
    }

    @Test
    void timeFactorsHaveThePapersSpecialCases() {
        assertEquals(new TimeFactors(0, 64, 0, 64, 64), TimeFactors.of(EVEN, new Frames(3, 11, 13, 21)));
        assertEquals(
                new TimeFactors(18, 2 * 20 * 18, 18 * 22, 0, 18 * 18), TimeFactors.of(EVEN, new Frames(3, 21, 3, 21)));
        TimeFactors overlapping = TimeFactors.of(EVEN, new Frames(3, 13, 7, 21));
        assertEquals(6, overlapping.overlap());
        assertEquals(10 * 14 + (12 + 6) * 6, overlapping.nonLinear());
    }

    @ParameterizedTest
    @CsvSource({"0.01, 0.7629", "0.025, 0.5758", "0.001, 0.9587"})
    void clippingFactorIsThePapers(double epsilon, double expected) {
        assertEquals(expected, Gaussian.clippedCovariance(epsilon), 5e-5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, 7, 9, 300})
    void oneDegreeOfFreedomGivesBackTheDeviation(double sigma) {
        assertEquals(sigma, Gaussian.significance(sigma * sigma, 1), 0.005);
    }
}
