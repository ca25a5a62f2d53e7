package org.flatcorr.io.correlation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.option.Setting;
import org.flatcorr.result.quantity.Quantity;

/**
 * Images over the lags (dx, dy), all of one radius: what {@code predict} and {@code correlate} show and store.
 *
 * @param title says which correlation it is
 */
public record LagImages(String title, List<Layer> layers) {
    public static final String TABLE = "correlation.csv";
    public static final String IMAGE = "correlation.fits";

    private static final FolderContents CONTENTS = FolderContents.named(TABLE, IMAGE);

    /** One image, and one column of the table. */
    public record Layer(Quantity quantity, Kernel values) {}

    public LagImages {
        layers = List.copyOf(layers);
    }

    public int radius() {
        return layers.get(0).values().radius();
    }

    /** Throws an {@link InputException} if {@link #write} cannot be expected to work. */
    public static void checkWritable(Path folder, boolean overwrite) {
        AtomicFolder.checkWritable(folder, CONTENTS, overwrite);
    }

    /** Writes the table and the images, with {@code settings} in the FITS header. */
    public void write(Path folder, boolean overwrite, List<Setting> settings) {
        AtomicFolder.write(folder, CONTENTS, overwrite, staging -> {
            Files.writeString(staging.resolve(TABLE), csv());
            writeImages(staging.resolve(IMAGE), settings);
        });
    }

    /** A table with a row for each lag, for a terminal. */
    public String text() {
        StringBuilder text = new StringBuilder("  dx   dy");
        layers.forEach(layer -> text.append(Text.format(" %14s", layer.quantity.key())));
        for (Lag lag : Lag.within(radius())) {
            text.append(Text.format("\n%4d %4d", lag.dx(), lag.dy()));
            for (Layer layer : layers) {
                // Adding zero after rounding keeps a minus sign from standing before nothing.
                boolean pure = layer.quantity.unit().isEmpty();
                double scale = pure ? 1e1 : 1e6;
                text.append(Text.format(
                        pure ? " %14.1f" : " %14.6f", Math.rint(layer.values.at(lag) * scale) / scale + 0.0));
            }
        }
        return text.toString();
    }

    private String csv() {
        StringBuilder text = new StringBuilder("dx,dy");
        layers.forEach(layer -> text.append(',').append(layer.quantity.key()));
        for (Lag lag : Lag.within(radius())) {
            text.append('\n').append(Text.list(lag.dx(), lag.dy()));
            layers.forEach(layer -> text.append(',').append(layer.values.at(lag)));
        }
        return text.append('\n').toString();
    }

    private void writeImages(Path file, List<Setting> settings) throws IOException {
        FitsCards primary = new FitsCards()
                .text("CREATOR", "FlatCorr " + Version.NUMBER, "")
                .comment(title);
        settings.forEach(setting -> primary.history(setting.key() + " = " + setting.value()));
        int side = 2 * radius() + 1;
        try (FitsWriter writer = new FitsWriter(file)) {
            writer.beginEmpty(primary);
            for (Layer layer : layers) {
                Quantity quantity = layer.quantity;
                FitsCards cards = new FitsCards()
                        .text("EXTNAME", quantity.key(), quantity.description())
                        .text("BUNIT", quantity.unit(), "");
                for (int axis = 1; axis <= 2; axis++) {
                    cards.text("CTYPE" + axis, axis == 1 ? "DX" : "DY", "lag in pixels")
                            .real("CRPIX" + axis, radius() + 1, "zero lag")
                            .real("CRVAL" + axis, 0, "")
                            .real("CDELT" + axis, 1, "");
                }
                writer.begin(-64, cards, side, side);
                writer.write(
                        Lag.within(radius()).stream()
                                .mapToDouble(layer.values::at)
                                .toArray(),
                        side * side);
            }
        }
    }
}
