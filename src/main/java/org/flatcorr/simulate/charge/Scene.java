package org.flatcorr.simulate.charge;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.stars.GaussianStar;
import org.flatcorr.model.stars.StarGrowth;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.SceneOptions;

/**
 * Light that is not even: stars, an image, or both. It is known in each pixel of the field, and on the pixels' edges,
 * where it says how much charge changes sides when an edge moves. All values are in e per frame time.
 */
public final class Scene {
    private final Region field;
    private final List<GaussianStar> stars = new ArrayList<>();
    private double starFlux;

    final float[][] pixels;

    /** On the edge between (x, y) and (x + 1, y), per pixel that the edge moves. */
    final float[][] edgesAlongX;

    /** The same between (x, y) and (x, y + 1). */
    final float[][] edgesAlongY;

    private Scene(Region field) {
        this.field = field;
        pixels = new float[field.height()][field.width()];
        edgesAlongX = new float[field.height()][field.width()];
        edgesAlongY = new float[field.height()][field.width()];
    }

    /** The stars that the options ask for and the {@code image}, if there is either. */
    public static Optional<Scene> of(
            OptionValues values, Optional<Ramp> image, Geometry geometry, Region field, Deviates random) {
        if (image.isEmpty() && !values.has(SceneOptions.STARS)) {
            return Optional.empty();
        }
        Scene scene = new Scene(field);
        image.ifPresent(fine -> scene.addImage(fine, geometry));
        if (values.has(SceneOptions.STARS)) {
            scene.addStars(values, geometry.active(), random.branch(Deviates.Purpose.STARS));
        }
        return Optional.of(scene);
    }

    /** The stars, row by row, in the array's coordinates. */
    public List<GaussianStar> stars() {
        return Collections.unmodifiableList(stars);
    }

    /** The charge of each star. */
    public double starFlux() {
        return starFlux;
    }

    /** The light of the brightest pixel. */
    public double peak() {
        double peak = 0;
        for (float[] row : pixels) {
            for (float light : row) {
                peak = Math.max(peak, light);
            }
        }
        return peak;
    }

    /** Each star lies somewhere in the middle pixel of its square. */
    private void addStars(OptionValues values, Region active, Deviates random) {
        int spacing = values.get(SceneOptions.STARS);
        if (spacing > Math.min(active.width(), active.height())) {
            throw new OptionException(
                    SceneOptions.STARS,
                    "Option stars is " + spacing + ", so no star fits in the array. Give a smaller spacing.");
        }
        double sigma = values.find(SceneOptions.STAR_SIGMA).orElse(SceneOptions.DEFAULT_SIGMA);
        starFlux = values.find(SceneOptions.STAR_PEAK).orElse(SceneOptions.DEFAULT_PEAK) / StarGrowth.peakShare(sigma);
        for (int y = active.y(); y + spacing <= active.yEnd(); y += spacing) {
            for (int x = active.x(); x + spacing <= active.xEnd(); x += spacing) {
                Deviates own = random.branch(stars.size());
                int middle = spacing / 2;
                add(new GaussianStar(x + middle + own.uniform(0) - 0.5, y + middle + own.uniform(1) - 0.5, sigma));
            }
        }
    }

    private void add(GaussianStar star) {
        stars.add(star);
        int reach = star.reach();
        Region lit = new Region((int) star.x() - reach, (int) star.y() - reach, 2 * reach + 2, 2 * reach + 2)
                .intersect(field);
        for (int y = lit.y(); y < lit.yEnd(); y++) {
            for (int x = lit.x(); x < lit.xEnd(); x++) {
                pixels[y - field.y()][x - field.x()] += (float) (starFlux * star.inPixel(x, y));
                edgesAlongX[y - field.y()][x - field.x()] += (float) (starFlux * star.onEdgeAlongX(x, y));
                edgesAlongY[y - field.y()][x - field.x()] += (float) (starFlux * star.onEdgeAlongY(x, y));
            }
        }
    }

    /** The light on an edge is the mean of the fine pixels on its two sides. Beyond the image, its edge repeats. */
    private void addImage(Ramp image, Geometry geometry) {
        Geometry own = image.geometry();
        int fineness = own.width() / geometry.width();
        if (image.frames() != 1
                || own.width() != fineness * geometry.width()
                || own.height() != fineness * geometry.height()) {
            throw new InputException(Text.format(
                    "The scene %s has %d planes of %dx%d pixels. Give one image of the array's %dx%d, or of a whole multiple of that.",
                    image.name(), image.frames(), own.width(), own.height(), geometry.width(), geometry.height()));
        }
        float[][] fine = new float[fineness + 1][own.width()];
        for (int row = 0; row < field.height(); row++) {
            for (int j = 0; j <= fineness; j++) {
                read(image, (field.y() + row) * fineness + j, fine[j]);
            }
            for (int column = 0; column < field.width(); column++) {
                int left = (field.x() + column) * fineness;
                for (int k = 0; k < fineness; k++) {
                    for (int i = 0; i < fineness; i++) {
                        pixels[row][column] += at(fine[k], left + i);
                    }
                    edgesAlongX[row][column] +=
                            fineness * (at(fine[k], left + fineness - 1) + at(fine[k], left + fineness)) / 2;
                    edgesAlongY[row][column] +=
                            fineness * (at(fine[fineness - 1], left + k) + at(fine[fineness], left + k)) / 2;
                }
            }
        }
    }

    private static void read(Ramp image, int wanted, float[] row) {
        int y = Math.max(0, Math.min(image.geometry().height() - 1, wanted));
        Blocks.copy(image.rows(1, y, 1), row);
        for (int x = 0; x < row.length; x++) {
            if (!(row[x] >= 0)) {
                throw new InputException("The scene " + image.name() + " has " + row[x] + " at x = " + x + ", y = " + y
                        + ". Give light of 0 or more in every pixel.");
            }
        }
    }

    private static float at(float[] row, int x) {
        return row[Math.max(0, Math.min(row.length - 1, x))];
    }
}
