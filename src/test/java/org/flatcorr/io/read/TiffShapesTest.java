package org.flatcorr.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** TIFF files of several ramps, with the descriptions that OME, ImageJ and tifffile write. */
class TiffShapesTest extends ReaderFixture {
    private static final int WIDTH = 48;
    private static final int HEIGHT = 40;
    private static final int FRAMES = 6;
    private static final List<CubeFixture> FLATS = List.of(flat(1), flat(2));

    /** One directory with its descriptions, and the planes that follow it. */
    private record Directory(CubeFixture planes, List<String> descriptions) {}

    private static CubeFixture flat(long seed) {
        return CubeFixture.lit(WIDTH, HEIGHT, FRAMES, new Region(0, 0, WIDTH, HEIGHT), seed);
    }

    /** Each pixel has an offset of its own, as a reset leaves it. */
    private static CubeFixture dark(long seed) {
        int[] values = CubeFixture.lit(WIDTH, HEIGHT, FRAMES, new Region(0, 0, 0, 0), seed)
                .values();
        int[] offsets = new Random(-seed).ints(WIDTH * HEIGHT, 0, 100).toArray();
        Arrays.setAll(values, i -> values[i] + offsets[i % offsets.length]);
        return new CubeFixture(WIDTH, HEIGHT, FRAMES, values);
    }

    /** A directory for each plane: ramp after ramp, or with the ramps taking turns. */
    private static List<Directory> pages(List<CubeFixture> ramps, boolean inTurns, String... descriptions) {
        int frames = ramps.get(0).frames();
        return IntStream.range(0, ramps.size() * frames)
                .mapToObj(i -> new Directory(
                        inTurns
                                ? ramps.get(i % ramps.size()).select(i / ramps.size())
                                : ramps.get(i / frames).select(i % frames),
                        i == 0 ? List.of(descriptions) : List.of()))
                .toList();
    }

    private Path tiff(List<Directory> first, List<Directory> second) throws IOException {
        return tiff(Stream.concat(first.stream(), second.stream()).toList());
    }

    private Path tiff(List<Directory> directories) throws IOException {
        ByteBuffer out =
                ByteBuffer.allocate(1 << 19).put((byte) 'M').put((byte) 'M').putShort((short) 42);
        int link = out.position();
        out.putInt(0);
        for (Directory directory : directories) {
            List<int[]> tags = new ArrayList<>(
                    List.of(new int[] {256, 4, 1, WIDTH}, new int[] {257, 4, 1, HEIGHT}, new int[] {258, 4, 1, 16}));
            for (String text : directory.descriptions) {
                tags.add(new int[] {270, 2, text.length() + 1, out.position()});
                out.put((text + "\0").getBytes(StandardCharsets.US_ASCII));
            }
            tags.add(new int[] {273, 4, 1, out.position()});
            out.put(directory.planes.words());
            out.putInt(link, out.position()).putShort((short) tags.size());
            tags.forEach(tag -> out.putShort((short) tag[0])
                    .putShort((short) tag[1])
                    .putInt(tag[2])
                    .putInt(tag[3]));
            link = out.position();
            out.putInt(0);
        }
        return write("stack.tif", Arrays.copyOf(out.array(), out.position()));
    }

    private static String ome(String content) {
        return "<?xml version='1.0' encoding='UTF-8'?><OME xmlns='http://www.openmicroscopy.org/Schemas/OME/2016-06'"
                + " UUID='urn:uuid:here'>" + content + "</OME>";
    }

    private static String image(String attributes, String planes) {
        return "<Image><Pixels " + attributes + ">" + planes + "</Pixels></Image>";
    }

    private InspectedFiles inspect(Path file) {
        InspectedFiles files =
                RampFiles.inspect(List.of(file.toString()), OptionValues.NONE, ForeignOpener.NONE, Progress.SILENT);
        files.ramps().forEach(found -> found.ramp().close());
        return files;
    }

    private void assertRamps(List<CubeFixture> expected, Path file) {
        List<Ramp> ramps = ramps(file);
        assertEquals(expected.size(), ramps.size());
        for (int i = 0; i < ramps.size(); i++) {
            assertPixels(expected.get(i), ramps.get(i));
        }
        assertEquals(
                List.of(),
                inspect(file).warnings().stream()
                        .filter(text -> text.contains("OME"))
                        .toList());
    }

    static Stream<Arguments> hyperstacks() {
        return Stream.of(
                Arguments.of(false, ome(image("DimensionOrder='XYCZT' SizeC='1' SizeZ='6' SizeT='2'", "<TiffData/>"))),
                Arguments.of(false, ome(image("DimensionOrder='XYTZC' SizeZ='2' SizeT='6'", "<TiffData/>"))),
                Arguments.of(true, ome(image("DimensionOrder='XYCZT' SizeC='2' SizeT='6'", "<TiffData/>"))),
                Arguments.of(
                        false,
                        ome(image("SizeT='6'", "<TiffData IFD='0' PlaneCount='6'/>")
                                + image("SizeT='6'", "<TiffData IFD='6' PlaneCount='6'/>"))),
                Arguments.of(false, ome(image("SizeT='12'", "<TiffData/>") + "<ModuloAlongT Start='0' End='5'/>")),
                Arguments.of(false, "ImageJ=1.54\nimages=12\nslices=6\nframes=2\n"),
                Arguments.of(true, "ImageJ=1.54\nimages=12\nslices=2\nframes=6\n"),
                Arguments.of(false, "{\"axes\": \"QTYX\", \"shape\": [2, 6, 40, 48]}"),
                Arguments.of(true, "{\"shape\": [6, 1, 2, 40, 48, 1]}"),
                Arguments.of(false, "shape=(2, 6, 40, 48)"));
    }

    @ParameterizedTest
    @MethodSource("hyperstacks")
    void twoRampsAreToldApart(boolean inTurns, String description) throws IOException {
        assertRamps(FLATS, tiff(pages(FLATS, inTurns, description, "The flats of Tuesday")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePixelsTellWhichOfTwoEqualAxesCountsFrames(boolean inTurns) throws IOException {
        for (LongFunction<CubeFixture> kind :
                List.<LongFunction<CubeFixture>>of(TiffShapesTest::flat, TiffShapesTest::dark)) {
            List<CubeFixture> ramps =
                    LongStream.rangeClosed(1, FRAMES).mapToObj(kind).toList();
            assertRamps(ramps, tiff(pages(ramps, inTurns, "{\"shape\": [6, 6, 40, 48]}")));
        }
    }

    @Test
    void arraysAreRampsUnlessOneGoesOnWithAnother() throws IOException {
        CubeFixture flat = FLATS.get(0);
        CubeFixture shorter = FLATS.get(1).select(0, 1, 2, 3);
        String four = "{\"shape\": [4, 40, 48]}";
        assertRamps(
                List.of(flat, shorter),
                tiff(pages(List.of(flat), false, "{\"shape\": [6, 40, 48]}"), pages(List.of(shorter), false, four)));
        assertRamps(
                List.of(flat),
                tiff(
                        pages(List.of(flat.select(0, 1, 2, 3)), false, four),
                        pages(List.of(flat.select(4, 5)), false, "{\"shape\": [2, 40, 48]}")));
        assertRamps(
                List.of(flat),
                tiff(IntStream.range(0, FRAMES)
                        .mapToObj(frame -> new Directory(flat.select(frame), List.of("{\"shape\": [40, 48]}")))
                        .toList()));
    }

    @Test
    void oneDirectoryMayStandForAllPlanesOfAnArray() throws IOException {
        List<String> described = List.of("{\"truncated\": true, \"shape\": [6, 40, 48]}");
        List<Directory> both =
                FLATS.stream().map(flat -> new Directory(flat, described)).toList();
        assertRamps(FLATS, tiff(both));
        assertRamps(FLATS.subList(0, 1), tiff(both.subList(0, 1)));
    }

    @Test
    void omePlanesAreTakenFromWhereTheMetadataPutsThem() throws IOException {
        String planes = IntStream.range(0, 2 * FRAMES)
                .mapToObj(i -> Text.format(
                        "<TiffData IFD='%d' FirstZ='%d' FirstT='%d'><UUID>urn:uuid:%s</UUID></TiffData>",
                        FRAMES - 1 - i % FRAMES, i % FRAMES, i / FRAMES, i < FRAMES ? "elsewhere" : "here"))
                .collect(Collectors.joining());
        CubeFixture backwards = FLATS.get(0).select(5, 4, 3, 2, 1, 0);
        assertRamps(
                FLATS.subList(0, 1), tiff(pages(List.of(backwards), false, ome(image("SizeZ='6' SizeT='2'", planes)))));
    }

    @Test
    void metadataThatDoesNotFitIsNamed() throws IOException {
        String hyperstack = ome(image("SizeZ='6' SizeT='2'", "<TiffData/>"));
        assertRefused(tiff(pages(FLATS, false, hyperstack).subList(0, 9)), "12 planes, but it holds 9");
        for (String xml : List.of(hyperstack.replace("</Image>", ""), ome(image("SizeZ='5'", "<TiffData/>")))) {
            String warnings = inspect(tiff(pages(FLATS, false, xml))).warnings().toString();
            assertTrue(
                    warnings.contains("stack.tif: its OME metadata") && warnings.contains("--ramp-length"), warnings);
        }
    }
}
