package org.flatcorr.api;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import nom.tam.fits.Fits;
import nom.tam.util.ArrayFuncs;
import org.flatcorr.Shell;

/** A simulated detector of 264×136 pixels and 22 frames, in {@code flats/} and {@code darks/} and as ArrayImgs. */
record SimulatedImages(
        List<RandomAccessibleInterval<UnsignedShortType>> flats,
        List<RandomAccessibleInterval<UnsignedShortType>> darks) {
    static SimulatedImages in(Path folder) throws IOException {
        Shell.ok(
                "simulate",
                "--out",
                folder,
                "--size",
                "264x136",
                "--frames",
                22,
                "--darks",
                2,
                "--alpha-h",
                1.5,
                "--alpha-v",
                2);
        return new SimulatedImages(read(folder.resolve("flats")), read(folder.resolve("darks")));
    }

    /** Reads with nom-tam-fits, so that none of FlatCorr's readers has touched these pixels. */
    private static List<RandomAccessibleInterval<UnsignedShortType>> read(Path folder) throws IOException {
        List<RandomAccessibleInterval<UnsignedShortType>> images = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                try (Fits fits = new Fits(file.toFile())) {
                    short[][][] cube = (short[][][]) fits.getHDU(0).getKernel();
                    short[] values = (short[]) ArrayFuncs.flatten(cube);
                    for (int i = 0; i < values.length; i++) {
                        values[i] = (short) (values[i] + 32768); // BZERO
                    }
                    images.add(ArrayImgs.unsignedShorts(values, cube[0][0].length, cube[0].length, cube.length));
                }
            }
        }
        return images;
    }
}
