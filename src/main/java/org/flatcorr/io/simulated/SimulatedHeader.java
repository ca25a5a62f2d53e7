package org.flatcorr.io.simulated;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.Version;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.Schedule;
import org.flatcorr.simulate.settings.SimulationOptions;

/** The header of a simulated ramp: its readout in the keywords that the readers know, and every setting. */
final class SimulatedHeader {
    private static final String ORIGIN = "FlatCorr simulator";
    private static final int FIRST_BLOCK = 2880;

    private SimulatedHeader() {}

    static FitsCards of(Simulation simulation, Exposure exposure, List<Path> noiseCubes) {
        Geometry geometry = simulation.geometry();
        FitsCards cards = new FitsCards()
                .integer("BSCALE", 1, "")
                .integer("BZERO", 32768, "unsigned 16-bit values")
                .text("BUNIT", "DN", "")
                .text("ORIGIN", ORIGIN, "")
                .text("CREATOR", "FlatCorr " + Version.NUMBER, "")
                .text("IMAGETYP", exposure.isFlat() ? "FLAT" : "DARK", "")
                .integer("EXPNUM", exposure.number(), "number among the flats or the darks")
                .real("LAMP", exposure.lamp(), "light, as a fraction of the full lamp")
                .integer("NOUTPUTS", geometry.channels(), "output channels")
                .integer(
                        "FASTAXIS",
                        geometry.fastAxis() == Geometry.Axis.X ? 1 : 2,
                        "axis along which a channel is read")
                .integer("REFBORD", geometry.active().x(), "width of the reference border")
                .real("TFRAME", simulation.frameTime(), "[s] time from read to read");
        addReads(cards, exposure.pattern());
        cards.comment("The settings of the simulation follow, as 'flatcorr simulate' names them.");
        for (Setting setting : simulation.settings()) {
            boolean isTable = setting.key().equals(SimulationOptions.RESPONSE_POINTS.key());
            cards.history(setting.key() + " = " + (isTable ? "see " + SimulationFolder.TRUTH : setting.value()));
        }
        noiseCubes.forEach(cube -> cards.history("noise_cube = " + cube));
        return cards;
    }

    /** Whether a file starts with such a header. */
    static boolean isOnFile(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(FIRST_BLOCK), StandardCharsets.ISO_8859_1).contains("ORIGIN  = '" + ORIGIN);
        }
    }

    private static void addReads(FitsCards cards, ReadPattern pattern) {
        cards.integer("NGROUPS", pattern.frames(), "stored frames");
        if (pattern.isPeriodic() && pattern.reads(1)[0] == 1) {
            int averaged = pattern.readCount(1);
            long dropped = pattern.frames() < 2 ? 0 : Math.round(pattern.duration(1, 2)) - averaged;
            cards.integer("NFRAMES", averaged, "reads averaged in each frame");
            cards.integer("GROUPGAP", dropped, "reads dropped between frames");
            return;
        }
        for (int frame = 1; frame <= pattern.frames(); frame++) {
            cards.text("READ" + frame, Schedule.print(pattern.reads(frame)), "the reads of this frame");
        }
    }
}
