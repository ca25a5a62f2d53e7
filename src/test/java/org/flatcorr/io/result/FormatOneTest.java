package org.flatcorr.io.result;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Optional;
import org.flatcorr.Shell;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.hot.HotPixels;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every release must open this folder, which FlatCorr 1.0.0 wrote from simulated ramps. Never write it again: a new format
 * gets a folder of its own. The expected numbers were read from its files with Python.
 */
class FormatOneTest {
    private static Path fixture() throws URISyntaxException {
        return Path.of(FormatOneTest.class.getResource("format-1").toURI());
    }

    @Test
    void itOpensWithEveryPart() throws URISyntaxException {
        Result result = ResultFolder.read(fixture());
        assertEquals("SIM-1", result.provenance().detector());
        assertEquals("flats/flat_002.fits", result.provenance().flats().get(1).name());
        assertEquals(Optional.of("3x2"), result.provenance().setting("grid"));
        assertEquals(new Estimate(2.093937259388548, 0.014738047309382237), result.estimate(Quantities.GAIN));
        assertEquals(1.7682538587331087, result.column(Quantities.ALPHA_H).values()[2]);
        assertEquals(Double.NaN, result.column(Quantities.ALPHA_H).values()[4]);
        assertEquals(0.033112085, result.column(Quantities.GAIN).errors()[3], 1e-9);
        assertEquals(
                new SuperPixel("left out by the user", 10_455),
                result.superPixels().get(4));
        assertEquals(Verdict.Kind.BFE, result.verdict().orElseThrow().kind());
        assertEquals(175, result.section(Goodness.KIND).orElseThrow().degreesOfFreedom());
        assertEquals(
                2.3662894590588976,
                result.section(MechanismSlopes.KIND)
                        .orElseThrow()
                        .series()
                        .get(0)
                        .slope()
                        .value());
        assertEquals(
                13914.762997480952, result.section(MeanRamp.KIND).orElseThrow().superPixels()[3][20]);
        assertEquals(1, result.warnings().size());

        HotPixels hot = result.section(HotPixels.KIND).orElseThrow();
        assertEquals(24, hot.pixels().size());
        assertEquals(1.6682723, hot.pixels().get(0).last().alpha(), 1e-6);
        assertEquals(1.716876478839691, hot.trend().get(1).alpha().value());
    }

    @Test
    void itIsExported(@TempDir Path folder) throws URISyntaxException {
        assertTrue(Shell.ok("export", fixture(), "--out", folder).out().contains("gain 2.094 ± 0.015"));
    }
}
