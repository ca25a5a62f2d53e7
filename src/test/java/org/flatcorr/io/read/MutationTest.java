package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileSaver;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A damaged file is read or refused by name. It never causes another exception, a hang or a large allocation. */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutationTest extends ReaderFixture {
    private static final int TRIES = Integer.getInteger("mutations", 200);

    /** The sound files take about 1 MB, most of it in buffers of fixed size. */
    private static final long MAX_ALLOCATION = 48 << 20;

    private static final CubeFixture CUBE = CubeFixture.flat(20, 18, 4);
    private static final List<String> NUMBERS = List.of(
            "0",
            "-1",
            "1",
            "2",
            "3",
            "7",
            "64",
            "999",
            "20000",
            "32768",
            "65536",
            "2147483647",
            "2147483648",
            "4294967296",
            "9223372036854775807",
            "-9223372036854775808",
            "1E308",
            "1E-308",
            "0.5",
            "NaN",
            "T",
            "''",
            "[]",
            "*");
    private static final long[] WORDS = {0, 1, 2, 8, 0x7f, 0xff, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000L, -1};

    static Stream<Arguments> files() throws IOException {
        String roman = "exposure: {frame_time: 3.04, read_pattern: [[1], [2, 3], [4], [6, 7]]}";
        String jwst = "TELESCOP='JWST';DETECTOR='NIS';NFRAMES=4;FRMDIVSR=2;GROUPGAP=1;DRPFRMS1=0;TFRAME=2;NOUTPUTS=4;"
                + "FASTAXIS=2;SUBSTRT1=1;SUBSTRT2=1";
        List<Arguments> files = new ArrayList<>(List.of(
                Arguments.of("cube", CUBE.primary("BSCALE=1;BLANK=5;REFBORD=4;NREADS=2;NDROPS=1;NGROUPS=2")),
                Arguments.of("listed reads", CUBE.primary("READ1='1';READ2='2-3';READ3='5,7';READ4='9'")),
                Arguments.of(
                        "JWST",
                        FitsBytes.join(
                                FitsBytes.emptyPrimary(jwst),
                                CUBE.extension("EXTNAME='SCI';NAXIS=4;NAXIS3=2;NAXIS4=2"))),
                Arguments.of(
                        "WFC3",
                        FitsBytes.join(
                                FitsBytes.emptyPrimary("INSTRUME='WFC3';DETECTOR='IR';NSAMP=4"),
                                FitsBytes.extensions(CUBE, i -> "SAMPTIME=" + (9 - i * i)))),
                Arguments.of("gzip", Encoders.compressed("gzip", CUBE.primary())),
                Arguments.of("quantized tiles", Encoders.tiled(CUBE, "RICE_1", true)),
                Arguments.of("tiled TIFF", Encoders.tiff(CUBE, "Deflate", true)),
                Arguments.of("ImageJ TIFF", imageJStack())));
        for (String method : List.of("RICE_1", "GZIP_2", "HCOMPRESS_1", "PLIO_1")) {
            files.add(Arguments.of(method, Encoders.tiled(CUBE, method, false)));
        }
        for (String method : List.of("", "lz4", "zlib", "bzp2")) {
            files.add(Arguments.of("ASDF " + method, Encoders.asdf(CUBE, method, roman)));
        }
        for (String method : List.of("", "LZW", "PackBits")) {
            files.add(Arguments.of("TIFF " + method, Encoders.tiff(CUBE, method, false)));
        }
        return files.stream();
    }

    private static byte[] imageJStack() {
        ImageStack stack = new ImageStack(CUBE.width(), CUBE.height());
        IntStream.range(0, 4)
                .forEach(frame -> stack.addSlice("", CUBE.select(frame).shorts()));
        ImagePlus image = new ImagePlus("", stack);
        image.setDimensions(1, 2, 2);
        return new FileSaver(image).serialize();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("files")
    void damageIsReadOrRefused(String kind, byte[] sound) throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        assertTrue(isRead(write("file", sound)));
        int refused = 0;
        for (int seed = 0; seed < TRIES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] bytes = sound;
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                bytes = mutate(bytes, random);
            }
            Path file = write("file", bytes);
            long before = threads.getCurrentThreadAllocatedBytes();
            refused += assertDoesNotThrow(() -> isRead(file), kind + ", seed " + seed) ? 0 : 1;
            long allocated = threads.getCurrentThreadAllocatedBytes() - before;
            assertTrue(allocated < MAX_ALLOCATION, kind + ", seed " + seed + ": " + allocated + " bytes");
        }
        assertTrue(refused > TRIES / 10, "The mutations miss the parser: " + refused + " were refused");
    }

    private static boolean isRead(Path file) {
        try {
            for (Ramp ramp :
                    RampFiles.open(List.of(file.toString()), OptionValues.NONE, ForeignOpener.NONE, Progress.SILENT)) {
                try (ramp) {
                    pixels(ramp);
                }
            }
            return true;
        } catch (InputException e) {
            assertTrue(e.getMessage().startsWith(file.toString()), e.getMessage());
            return false;
        }
    }

    private static byte[] mutate(byte[] bytes, SplittableRandom random) {
        byte[] copy = bytes.clone();
        // Half of the changes aim at the start, where the binary headers are, and none at padding.
        int span = random.nextBoolean() ? Math.min(copy.length, 400) : copy.length;
        int at = random.nextInt(span);
        for (int tries = 0; tries < 20 && (copy[at] == ' ' || copy[at] == 0); tries++) {
            at = random.nextInt(span);
        }
        switch (random.nextInt(8)) {
            case 0 -> copy = Arrays.copyOf(copy, at + 1);
            case 1 -> copy[at] = (byte) random.nextInt(256);
            case 2 -> copy[at] = (byte) (copy[at] ^ 1 << random.nextInt(8));
            case 3, 4 -> {
                long word = WORDS[random.nextInt(WORDS.length)];
                int size = 1 << random.nextInt(4);
                int direction = random.nextBoolean() ? 1 : -1;
                for (int i = 0; i < size; i++) {
                    copy[Math.floorMod(at + direction * i, copy.length)] = (byte) (word >> (8 * i));
                }
            }
            default -> copy = withOtherNumber(copy, random);
        }
        return copy;
    }

    /** Replaces a number in a FITS card, keeping its length, or one in YAML or an ImageJ description. */
    private static byte[] withOtherNumber(byte[] bytes, SplittableRandom random) {
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        boolean fits = text.startsWith("SIMPLE");
        List<MatchResult> places = Pattern.compile(fits ? "(?<== )[ -~]{22}" : "(?<=[ =\\[])\\d+")
                .matcher(text)
                .results()
                .toList();
        if (places.isEmpty()) {
            return bytes;
        }
        MatchResult place = places.get(random.nextInt(places.size()));
        String number = NUMBERS.get(random.nextInt(NUMBERS.size()));
        String fitted = text.startsWith("#ASDF")
                ? number
                : (number + " ".repeat(22))
                        .substring(0, Math.min(22, place.group().length()));
        return (text.substring(0, place.start()) + fitted + text.substring(place.end()))
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    @Test
    void anyTextIsAReadPatternOrIsRefused() {
        Random random = new Random(1);
        List<String> pieces = List.of("1", "2", "35", "999999999", ",", ",", "-", "+", ".", "e", " ");
        int accepted = 0;
        for (int i = 0; i < 20 * TRIES; i++) {
            String text = random.ints(random.nextInt(8), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            try {
                ReadPattern pattern = ReadOptions.READ_PATTERN.parse(text);
                assertTrue(pattern.startsLike(ReadList.parsePattern(ReadList.print(pattern))), text);
                accepted++;
            } catch (InputException e) {
                assertTrue(e.getMessage().contains("read-pattern"));
            }
        }
        assertTrue(accepted > TRIES);
    }
}
