package org.flatcorr.plugin.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.flatcorr.base.Text;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;

/** The file that one run makes of a {@link Selection}. Closing it removes the file, unless it is to be kept. */
public final class MaskFile implements AutoCloseable {
    /** The file, and then the folders that were made for it, from the innermost. */
    private final List<Path> made = new ArrayList<>();

    /**
     * Writes a mask into the output folder, else into the temporary one. Its name comes from its pixels, so that it
     * replaces no mask that another result names.
     */
    Path write(byte[] tiff, OptionValues values) {
        Path folder = values.find(OutputOptions.OUT)
                .orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")))
                .toAbsolutePath();
        CRC32 sum = new CRC32();
        sum.update(tiff);
        Path file = folder.resolve(Text.format("flatcorr_selection_%08x.tif", sum.getValue()));
        Stream.iterate(file, path -> path != null && Files.notExists(path), Path::getParent)
                .forEach(made::add);
        try {
            Files.createDirectories(folder);
            return Files.write(file, tiff);
        } catch (IOException e) {
            throw new OptionException(
                    OutputOptions.OUT,
                    "The mask of the selection cannot be written to " + folder + ". Choose another folder with --out.",
                    e);
        }
    }

    /** Keeps the file, since a result now names it. */
    public void keep() {
        made.clear();
    }

    @Override
    public void close() {
        // A folder that has gained other files stays.
        made.forEach(path -> path.toFile().delete());
    }
}
