package org.flatcorr.job.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import nom.tam.fits.Fits;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.stars.EdgePotential;
import org.flatcorr.model.stars.StarGrowth;
import org.flatcorr.model.stars.StarMoments;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The simulator's stars and scenes, and what {@code predict} says of them. */
class SimulatedStarsTest {
    @Test
    void aSceneOfFinePixelsGivesItsLightToTheArray(@TempDir Path out) throws IOException {
        float[][] fine = new float[64][96];
        fine[21][41] = 5000;
        try (Fits fits = new Fits()) {
            fits.addHDU(Fits.makeHDU(fine));
            fits.write(out.resolve("scene.fits").toFile());
        }
        Shell.ok(
                "simulate",
                "--out",
                out,
                "--scene",
                out.resolve("scene.fits"),
                "--size",
                "48x32",
                "--frames",
                "3",
                "--flats",
                "1",
                "--darks",
                "0",
                "--alpha",
                "0",
                "--beta",
                "0",
                "--gain",
                "1",
                "--bias",
                "33000",
                "--bfe",
                "none");
        short[][][] cube;
        try (Fits fits = new Fits(out.resolve("flats/flat_001.fits").toFile())) {
            cube = (short[][][]) fits.getHDU(0).getKernel();
        }
        assertEquals(10_000, cube[2][10][20] - cube[0][10][20], 400);
        assertEquals(0, cube[2][10][21] - cube[0][10][21], 30);
        Shell refusal =
                Shell.run("simulate", "--out", out.resolve("no"), "--scene", out.resolve("scene.fits"), "--size", "40");
        assertEquals(2, refusal.status());
        assertTrue(refusal.err().contains("whole multiple"), refusal.err());
    }

    @Test
    void simulatedStarsGrowAsPredicted() {
        String ideal =
                "size=328 stars=16 star-sigma=1 star-peak=20000 frames=4 flats=1 darks=0 alpha=0 beta=0 gain=2 bias=1000 read-noise=1 dark-current=0 substeps=8 bfe-scale=";
        StarGrowth predicted =
                StarGrowth.of(EdgePotential.of(Detector.PAPER.bfe().times(2)), 1, 60_000 / StarGrowth.peakShare(1));
        assertEquals(
                1,
                (meanSize(ideal + "2") / meanSize(ideal + "1e-6") - 1)
                        / predicted.adaptive().growth(),
                0.03);
        assertTrue(Shell.ok("predict", "--star-sigma", "1", "--star-peak-charge", "60000", "--bfe-scale", "2")
                .out()
                .contains(Text.format("%.3f%%", 100 * predicted.adaptive().growth())));
    }

    private static double meanSize(String words) {
        Simulation simulation = Simulation.of(SimulationOptions.parse(words));
        Ramp ramp = simulation.exposures(Progress.SILENT).flats().get(0);
        float[] last = new float[328 * 328];
        Blocks.copy(ramp.frame(4), last);
        return simulation.scene().orElseThrow().stars().stream()
                .map(star -> Kernel.of(
                        6,
                        (dx, dy) ->
                                last[((int) Math.round(star.y()) + dy) * 328 + (int) Math.round(star.x()) + dx] - 500))
                .mapToDouble(image -> StarMoments.adaptive(image).size())
                .average()
                .orElseThrow();
    }
}
