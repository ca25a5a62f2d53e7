package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.imglib2.img.array.ArrayImgs;
import org.flatcorr.Shell;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;

/** A small simulated detector in a folder with an awkward name, and the shell's results to compare with. */
record Bench(Path root) {
    static final String AWKWARD = "SCA [1] fit=basic é";
    static final String NAME = "<b>&\"";

    static Bench in(Path root) {
        Bench bench = new Bench(root);
        Shell.ok("simulate", "--out", bench.data(), "--size", 136, "--frames", 22, "--darks", 2);
        return bench;
    }

    Path data() {
        return root.resolve("detectors").resolve(AWKWARD);
    }

    Path flats() {
        return data().resolve("flats");
    }

    Path darks() {
        return data().resolve("darks");
    }

    /** A folder that does not exist yet, unless this name was used before. */
    Path out(String name) {
        return root.resolve("out " + AWKWARD).resolve(name);
    }

    /** Runs a command of the shell on the detector, and gives its folder. */
    Path shell(String command, String options) {
        Path out = out("shell " + command + options);
        if (!Files.exists(out)) {
            Shell.ok(Stream.concat(
                            Stream.of(command, "--flats", flats(), "--darks", darks(), "--out", out),
                            Arrays.stream(options.split(" ", -1)).filter(word -> !word.isEmpty()))
                    .toArray());
        }
        return out;
    }

    /** A folder's ramps as images of ImgLib2, each named as its file is. */
    static List<LikeDataset> datasets(Path folder) {
        List<LikeDataset> images = new ArrayList<>();
        for (Ramp ramp :
                RampFiles.open(List.of(folder.toString()), OptionValues.NONE, ForeignOpener.NONE, Progress.SILENT)) {
            try (ramp) {
                short[] values = new short[(int) ramp.pixels().size()];
                Blocks.copyUnsigned16(ramp.pixels(), values);
                images.add(new LikeDataset(
                        ArrayImgs.unsignedShorts(values, ramp.pixels().dimensionsAsLongArray()),
                        Path.of(ramp.name()).getFileName().toString(),
                        List.of("X", "Y", "Z")));
            }
        }
        return images;
    }

    /** Every value and error, of the detector and of each super-pixel, to the last digit. */
    static void assertSameNumbers(Path expected, Path actual) throws IOException {
        assertSameFile(expected, actual, "superpixels.csv");
        assertEquals(results(expected), results(actual));
    }

    static void assertSameFile(Path expected, Path actual, String name) throws IOException {
        assertEquals(-1, Files.mismatch(expected.resolve(name), actual.resolve(name)), actual + "/" + name);
    }

    private static String results(Path folder) throws IOException {
        return JsonParser.parseString(Files.readString(folder.resolve("summary.json")))
                .getAsJsonObject()
                .get("results")
                .toString();
    }

    /** A solid-waffle configuration for the basic fit, with plain paths, which that format needs. */
    Path configuration() throws IOException {
        Path folder = Files.createDirectories(root.resolve("waffle"));
        StringBuilder text = new StringBuilder("DETECTOR: bench\n");
        for (Path kind : List.of(flats(), darks())) {
            text.append(kind.equals(flats()) ? "LIGHT:\n" : "DARK:\n");
            try (Stream<Path> files = Files.list(kind)) {
                for (Path file : files.sorted().toList()) {
                    text.append("  ")
                            .append(Files.copy(file, folder.resolve(file.getFileName())))
                            .append('\n');
                }
            }
        }
        text.append(
                "FORMAT: 1001\nNBIN: 2 2\nTIME: 3 11 13 21\nCHAR: Basic\nOUTPUT: " + folder.resolve("bench") + "\n");
        return Files.writeString(folder.resolve("bench.cfg"), text);
    }
}
