package org.flatcorr.io.write;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import nom.tam.fits.Fits;
import org.flatcorr.Fitsverify;
import org.flatcorr.io.read.fits.FitsDoubles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Text in a header comes back whole, and can never become a number, a comment or another card. */
class FitsCardsTest {
    private static final List<String> COMMENTS = List.of("", "a comment", "a long comment ".repeat(6));

    @TempDir
    Path folder;

    /** Each character that FITS gives a meaning, at each place around the ends of the first two cards. */
    private static List<String> awkwardTexts() {
        List<String> texts = new ArrayList<>(List.of("007", "T", "1E5", "a / b", "'".repeat(150), "&".repeat(150)));
        texts.add("x' / " + " ".repeat(64) + "END" + " ".repeat(77) + "BZERO   = 5");
        for (int start : new int[] {62, 129}) {
            for (int length = start; length < start + 9; length++) {
                for (String odd : List.of("'", "''", "&", " /", "  y")) {
                    texts.add("x".repeat(length) + odd);
                    texts.add("x".repeat(length) + odd + "tail");
                }
            }
        }
        return texts;
    }

    /** A file with an extension of one pixel for each text, which is the value of {@code key}. */
    private Path write(String key, List<String> texts, String comment) throws IOException {
        Path file = folder.resolve(comment.length() + ".fits");
        try (FitsWriter fits = new FitsWriter(file)) {
            fits.beginEmpty(new FitsCards());
            for (String text : texts) {
                fits.begin(-64, new FitsCards().text(key, text, comment), 1, 1);
                fits.write(new double[] {1}, 1);
            }
        }
        return file;
    }

    @Test
    void ourReaderGetsEveryTextBackWhole() throws IOException {
        for (String comment : COMMENTS) {
            assertEquals(
                    Set.copyOf(awkwardTexts()),
                    FitsDoubles.read(write("EXTNAME", awkwardTexts(), comment)).keySet());
        }
    }

    @Test
    void soDoesNomTamFits() throws IOException {
        List<String> texts = awkwardTexts();
        for (String comment : COMMENTS) {
            try (Fits fits = new Fits(write("DETECTOR", texts, comment).toFile())) {
                for (int i = 0; i < texts.size(); i++) {
                    assertEquals(texts.get(i), fits.getHDU(i + 1).getHeader().getStringValue("DETECTOR"));
                }
            }
        }
    }

    @Test
    void continuedStringsMeetTheStandard() throws IOException, InterruptedException {
        for (String comment : COMMENTS) {
            Fitsverify.check(write("DETECTOR", awkwardTexts(), comment));
        }
    }

    @Test
    void onlyAStringThatNeedsItIsContinued() {
        assertEquals(
                80,
                new FitsCards()
                        .text("DETECTOR", "x".repeat(68), "no room for this")
                        .image()
                        .length());
        String continued =
                new FitsCards().text("DETECTOR", "x".repeat(69), "kept").image();
        assertTrue(continued.startsWith("LONGSTRN") && continued.contains("CONTINUE  'xx' / kept"), continued);
    }

    @Test
    void otherCharactersAreSpelledInAscii() {
        String card = new FitsCards().text("DETECTOR", "é α\n\u4e2d", "").image();
        assertTrue(card.startsWith("DETECTOR= 'e alpha ?'"), card);
        assertFalse(card.contains("\n"));
    }
}
