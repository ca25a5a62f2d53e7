package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FoldersTest extends ReaderFixture {
    private static final CubeFixture CUBE = CubeFixture.flat(24, 20, 12);
    private static final byte[] NOTES = "Lamp at 3 V.\n".getBytes(StandardCharsets.US_ASCII);

    private static List<String> names(List<Ramp> ramps) {
        return ramps.stream()
                .map(ramp -> Path.of(ramp.name()).getFileName().toString())
                .toList();
    }

    private void writeReads(CubeFixture cube, IntFunction<String> name, IntFunction<String> cards) throws IOException {
        for (int frame = 0; frame < cube.frames(); frame++) {
            write(name.apply(frame + 1), cube.select(frame).primary(cards.apply(frame + 1)));
        }
    }

    @Test
    void otherFilesArePassedOverAndImagesAmongThemNamed() throws IOException {
        for (String name : List.of("flat10.fits", "Flat2.FIT", "flat1.fts", ".hidden.fits")) {
            write(name, CUBE.primary());
        }
        write("notes.txt", NOTES);
        write("._flat1.fits", NOTES);
        write("flat1_rate.fits", CUBE.primary("BUNIT='DN/s'"));
        writeReads(CUBE.select(1, 2, 3), n -> "cds" + n + ".fits", n -> "");
        Exposures exposures = exposures(folder, folder);
        assertEquals(List.of("flat1.fts", "Flat2.FIT", "flat10.fits"), names(exposures.flats()));
        assertEquals(2, exposures.warnings().size());
        assertTrue(exposures.warnings().get(0).contains("cds1.fits (and 2 more)"));
        assertTrue(exposures.warnings().get(1).contains("flat1_rate.fits"));
    }

    @Test
    void aBrokenRampInAFolderIsNeverPassedOver() throws IOException {
        write("flat1.fits", CUBE.primary());
        write("flat2.fits");
        assertRefused(folder, "flat2.fits: the file is empty");
        write("flat2.fits", NOTES);
        assertRefused(folder, "flat2.fits: it is not an image");
    }

    @Test
    void aFolderWithoutRampsSaysWhy() throws IOException {
        assertRefused(folder, "holds no files");
        write("notes.txt", NOTES);
        assertRefused(folder, "holds no FITS, ASDF or TIFF file");
        write("a_ima.fits", CUBE.primary("BUNIT='ELECTRONS/S'"));
        assertRefused(folder, "already calibrated");
        assertRefused(folder.resolve("nowhere"), "no such file or folder");
    }

    @Test
    void patternsMatchButARealNameComesFirst() throws IOException {
        write("run [95 K]/flat1.fits", CUBE.primary());
        write("run [95 K]/flat[1].fits", CUBE.primary());
        write("run [95 K]/dark1", CUBE.primary());
        assertEquals(List.of("flat[1].fits"), names(ramps(folder + "/run [95 K]/flat[1].fits")));
        assertEquals(List.of("flat1.fits", "flat[1].fits"), names(ramps(folder + "/run [95 K]/FLAT*")));
        assertEquals(List.of("dark1"), names(ramps(folder + "/*/d{ark,ummy}?")));
    }

    @Test
    void teledyneFilesAreSortedByTheirNumbersAndTimedByInttime() throws IOException {
        CubeFixture other = CUBE.map(value -> value + 1);
        IntFunction<String> place = n -> "_M" + (n + 1) / 2 + "_N" + (2 - n % 2) + ".fits";
        IntFunction<String> time = n -> "INTTIME=" + 1.5 * (n - 1 + Math.floorDiv(n - 1, 2));
        writeReads(other, n -> "H2RG_R10" + place.apply(n), time);
        writeReads(CUBE, n -> (n == 3 ? "h2rg_r02" : "H2RG_R2") + place.apply(n), time);
        write("CDSResult.fits", CUBE.select(0).primary());
        List<Ramp> ramps = ramps(folder);
        assertEquals(2, ramps.size());
        assertPixels(CUBE, ramps.get(0));
        assertPixels(other, ramps.get(1));
        assertEquals("1,2,4,5,7,8,10,11,13,14,16,17", reads(ramps.get(0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flat%d_%d.fits", "ramp%d/img%04d.fits", "read%2$d_exp%1$d.fits", "r%d-%d_95K.fits"})
    void otherNumberedFilesAreJoinedToo(String format) throws IOException {
        CubeFixture other = CUBE.map(value -> value + 1);
        writeReads(CUBE, n -> Text.format(format, 1, n), n -> "");
        writeReads(other, n -> Text.format(format, 2, n), n -> "");
        List<Ramp> ramps = ramps(folder);
        assertEquals(2, ramps.size());
        assertPixels(CUBE, ramps.get(0));
        assertPixels(other, ramps.get(1));
    }

    @Test
    void aRunningNumberIsCutWhereTheTimeStartsAgain() throws IOException {
        writeReads(CUBE, n -> "img" + n + ".fits", n -> "INTTIME=" + (n - 1) % 4);
        assertPixels(CUBE.select(8, 9, 10, 11), ramps(folder).get(2));
    }

    @Test
    void aMissingReadNeedsTimes() throws IOException {
        writeReads(CUBE.select(0, 1, 3), n -> "a/H2RG_R1_M1_N" + (n == 3 ? 4 : n) + ".fits", n -> "");
        assertRefused(folder.resolve("a"), "a read is missing");
        assertEquals("1,2,4", reads(ramp(folder.resolve("a"), "read-pattern", "1,2,4")));
        write("a/H2RG_R1_M1_N3.fits", CubeFixture.dark(20, 20, 1).primary());
        assertRefused(folder.resolve("a"), "N3.fits: its size 20x20 differs");
    }

    @Test
    void moreFilesThanAreHeldOpenAreRead() throws IOException {
        CubeFixture many = CubeFixture.dark(10, 10, 150);
        writeReads(many, n -> "read" + n + ".fits", n -> "");
        assertPixels(many, ramp(folder));
    }

    @Test
    void twoDetectorsAreNotMixed() throws IOException {
        write("a_nrca1_uncal.fits", CUBE.primary("TELESCOP='JWST';DETECTOR='NRCA1'"));
        write("a_nrca2_uncal.fits", CUBE.primary("TELESCOP='JWST';DETECTOR='NRCA2'"));
        assertRefused(folder, "it is from detector NRCA2");
    }
}
