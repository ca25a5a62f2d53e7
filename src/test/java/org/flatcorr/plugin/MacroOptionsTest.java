package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Argument;
import org.flatcorr.plugin.dialog.Arguments;
import org.flatcorr.plugin.dialog.MacroOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MacroOptionsTest {
    private static final List<Option<?>> OPTIONS = List.of(
            ReadOptions.FLATS,
            ReadOptions.DARKS,
            OutputOptions.OUT,
            AnalysisOptions.NAME,
            AnalysisOptions.FIT,
            AnalysisOptions.TESTS,
            AnalysisOptions.CYCLES,
            AnalysisOptions.EPSILON,
            AnalysisOptions.DROP);

    private static List<Argument> parse(String options) {
        return MacroOptions.parse(options, name -> Optional.of("7").filter(value -> name.equals("n")));
    }

    private static OptionValues values(String options) {
        return Arguments.check(parse(options), OPTIONS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/x/my cycles=9 y.fits", "/a [1] b/c", "/é ü/α", "/a]b", "/a[b c", "C:\\d\\it's", "&n"})
    void aPathInBracketsIsKeptWhole(String path) {
        OptionValues values = values("flats=[" + path + "] darks=[" + path + "] tests ");
        assertEquals(List.of(path), values.all(ReadOptions.FLATS));
        assertEquals(List.of(path), values.all(ReadOptions.DARKS));
        assertTrue(values.get(AnalysisOptions.TESTS));
        assertFalse(values.has(AnalysisOptions.CYCLES));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "cycle=3 | no option \"cycle\"",
                "cycles=abc | whole number",
                "cycles=2.7 | whole number",
                "cycles=0 | from 1",
                "epsilon=0,01 | decimal point",
                "tests=yes | true or false",
                "fit=best | one of basic",
                "cycles=1 cycles=2 | twice",
                "cycles | no value",
                "out=[] | no value",
                "out= tests | no value",
                "flats=; | no value",
                "out=my folder | no option \"folder\"",
                "=3 | no option \"\"",
                "flats=[/a darks=[/b] | no closing bracket",
                "name='abc | no closing quote",
                "cycles=&m | no variable m"
            })
    void aMistakeIsRefusedWithItsCause(String options, String cause) {
        String message =
                assertThrows(InputException.class, () -> values(options)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void listsTakeSeparatorsOrRepeatedKeys(@TempDir Path folder) throws IOException {
        String odd = Files.createFile(folder.resolve("a;b.fits")).toString();
        OptionValues values = values("flats=[x; " + odd + ";y] flats=z drop=1,2;3,4 cycles=&n");
        assertEquals(List.of("x", odd, "y", "z"), values.all(ReadOptions.FLATS));
        assertEquals(2, values.all(AnalysisOptions.DROP).size());
        assertEquals(7, values.get(AnalysisOptions.CYCLES));
    }

    @Test
    void accentsSurviveAMacroFileReadAsLatin1() {
        String garbled =
                new String("name=[détecteur α–😀]".getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
        assertEquals("détecteur α–😀", values(garbled).get(AnalysisOptions.NAME));
    }

    @Test
    void whateverIsRecordedReadsBack() {
        Random random = new Random(5);
        String alphabet = "[]'' =&a\"\\é";
        for (int trial = 0; trial < 5000; trial++) {
            List<Argument> arguments = Stream.of("a", "b", "c")
                    .map(key -> Argument.of(
                            key,
                            random.ints(random.nextInt(7), 0, alphabet.length())
                                    .mapToObj(i -> alphabet.substring(i, i + 1))
                                    .collect(Collectors.joining())))
                    .toList();
            assertEquals(arguments, parse(MacroOptions.print(arguments)));
        }
    }
}
