package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.SharedData;
import org.flatcorr.Shell;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.LampLevels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real ramps of a Roman H4RG-10, folded so that each row is another exposure. Rows are thus truly uncoupled. */
class RealRampsTest {
    @Test
    void theMainJobRunsWell(@TempDir Path folder) {
        Path folded = SharedData.path("real-roman/folded");
        Shell.ok(
                "characterize",
                "--flats",
                folded.resolve("flats"),
                "--darks",
                folded.resolve("darks"),
                "--reset-frame",
                0,
                "--border",
                0,
                "--out",
                folder);
        Result result = ResultFolder.read(folder);
        assertTrue(result.section(Goodness.KIND).orElseThrow().probability() > 0.01);
        assertEquals(1, result.warnings().size(), result.warnings().toString());
        assertTrue(result.warnings().get(0).contains("no reference pixels"));
        LampLevels.LevelRow level =
                result.section(LampLevels.KIND).orElseThrow().rows().get(0);
        assertTrue(Math.sqrt(StatUtils.sumSq(level.residuals()) / level.residuals().length) < level.noise());
        assertTrue(level.noise() < 2, "a step of 1600 DN has the noise " + level.noise());
        Stream.concat(
                        Stream.of(Quantities.ALPHA_V, Quantities.ALPHA_D, Quantities.NLIPC_V),
                        Lag.MEASURED.stream()
                                .filter(lag -> lag.dy() != 0)
                                .map(lag -> Quantities.BFE.at(lag.dx(), lag.dy())))
                .forEach(quantity -> assertEquals(0, result.estimate(quantity).pull(0), 3, quantity.key()));
        assertTrue(result.estimate(Quantities.ALPHA_H).pull(0) > 4);
        assertTrue(result.estimate(Quantities.BFE.at(0, 0)).pull(0) < -4);
    }
}
