package org.flatcorr.measure.tile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.simd.SplitCorrelator;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/** How tiles are joined into panels, and to which of them each pair of pixels goes. */
class PanelTest {
    private static final int SIDE = 200;
    private static final int CHANNEL = 50;

    @Example
    void gridsThatDivideTheDefaultOneHaveItsTilesAsPanels() {
        Geometry geometry = Geometry.of(1000, 380, 4, Geometry.Axis.X, 5);
        List<Region> standard = Tiling.of(new Grid(geometry.whole(), 8, 3), geometry).tiles().stream()
                .map(Tile::region)
                .toList();
        for (int finer = 1; finer <= 7; finer++) {
            Tiling tiling = Tiling.of(new Grid(geometry.whole(), 8 * finer, 3 * (8 - finer)), geometry);
            assertEquals(
                    standard,
                    tiling.panels().stream().map(panel -> panel.area().region()).toList());
        }
    }

    @Property(seed = "3", tries = 100)
    void everyTileIsInOnePanel(
            @ForAll @IntRange(min = 64, max = 4200) int width, @ForAll @IntRange(min = 16, max = 300) int side) {
        Geometry geometry = Geometry.of(width, 64, 4, Geometry.Axis.X, 1);
        Tiling tiling = Tiling.of(new Grid(geometry.whole(), Math.max(1, width / side), 2), geometry);
        assertArrayEquals(
                IntStream.range(0, tiling.tiles().size()).toArray(),
                tiling.panels().stream()
                        .flatMap(panel -> panel.members().stream())
                        .mapToInt(Panel.Placed::index)
                        .sorted()
                        .toArray());
        assertTrue(tiling.panels().stream().allMatch(p -> p.area().region().width() <= 192));
    }

    /** Against plain arithmetic in the file's own coordinates, at magnitudes that strain the overflow guards. */
    @Property(seed = "5", tries = 40)
    void aProductGoesToTheTileOfItsFirstPixel(
            @ForAll @IntRange(min = 64, max = 190) int width,
            @ForAll @IntRange(min = 64, max = 190) int height,
            @ForAll @IntRange(min = 1, max = 4) int columns,
            @ForAll @IntRange(min = 1, max = 4) int rows,
            @ForAll @IntRange(min = 0, max = 15) int bits,
            @ForAll boolean allAtTheBound,
            @ForAll Geometry.Axis fast) {
        Geometry geometry = Geometry.of(SIDE, SIDE, 0, fast, SIDE / CHANNEL);
        Region region = new Region(5, 2, width, height);
        Panel panel =
                Tiling.of(new Grid(region, columns, rows), geometry).panels().get(0);
        assertEquals(columns * rows, panel.members().size());
        Tile area = panel.area();
        short[] mask = new short[area.size()];
        area.mask(region, PixelMask.NONE, mask);
        int bound = Math.min(Short.MAX_VALUE, 1 << bits);
        Random random = new Random(width);
        short[][] files = new short[2][SIDE * SIDE];
        Residual[] images = {new Residual(area.size()), new Residual(area.size())};
        for (int k = 0; k < 2; k++) {
            for (int i = 0; i < SIDE * SIDE; i++) {
                files[k][i] = (short) (allAtTheBound ? bound : random.nextInt(-bound, bound + 1));
            }
            area.gather(files[k], new Region(0, 0, SIDE, SIDE), images[k].values);
            Shorts.and(images[k].values, mask, images[k].values, area.size());
            images[k].changed(bound);
        }
        SplitCorrelator correlator = new SplitCorrelator(panel.parts(), new Correlator.Workspace(area.size()));
        double[][] tables = LagTable.of(correlator, images[0], images[1]);
        int[] counts = correlator.count(mask);
        for (int part = 0; part < tables.length; part++) {
            Region own = panel.members().get(part).tile().region();
            assertEquals(own.area(), counts[part]);
            double[] expected = new double[LagTable.SIZE];
            for (Lag lag : Lag.MEASURED) {
                expected[LagTable.index(lag.dx(), lag.dy())] = plain(files, own, region, fast, lag.dx(), lag.dy());
            }
            for (int dy = -2; dy <= 2; dy++) {
                for (int dx : RampDesign.BASELINE) {
                    expected[LagTable.baselineIndex(dy)] +=
                            plain(files, own, region, fast, dx, dy) + plain(files, own, region, fast, -dx, dy);
                }
            }
            assertArrayEquals(expected, tables[part]);
        }
    }

    /** The sum over the pixels of a tile whose partner is in the panel, and in the same channel. */
    private static double plain(short[][] files, Region own, Region panel, Geometry.Axis fast, int along, int across) {
        boolean alongX = fast == Geometry.Axis.X;
        long sum = 0;
        for (int y = own.y(); y < own.yEnd(); y++) {
            for (int x = own.x(); x < own.xEnd(); x++) {
                int u = x + (alongX ? along : across);
                int v = y + (alongX ? across : along);
                if (panel.contains(u, v) && (alongX ? u / CHANNEL == x / CHANNEL : v / CHANNEL == y / CHANNEL)) {
                    sum += (long) files[0][y * SIDE + x] * files[1][v * SIDE + u];
                }
            }
        }
        return (double) sum;
    }
}
