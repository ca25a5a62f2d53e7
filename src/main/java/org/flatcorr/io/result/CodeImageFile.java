package org.flatcorr.io.result;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;

/** A gzipped FITS image with a byte for each pixel of the detector. Its header is one block. */
final class CodeImageFile {
    private static final int BLOCK = 2880;

    private CodeImageFile() {}

    static void write(Path file, List<String> legend, int width, byte[] values) throws IOException {
        FitsCards cards = new FitsCards();
        legend.forEach(cards::comment);
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
                FitsWriter fits = new FitsWriter(Channels.newChannel(new QuickGzip(out)))) {
            fits.begin(8, cards, width, values.length / width);
            for (int start = 0; start < values.length; start += width) {
                fits.write(values, start, width);
            }
        }
    }

    static byte[] read(Path file, long pixels) throws IOException {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(raw)) {
            in.skipNBytes(BLOCK);
            byte[] values = in.readNBytes((int) Math.min(pixels, Integer.MAX_VALUE));
            // Reading on to the end also tests the checksum.
            if (values.length != pixels || in.readNBytes(BLOCK).length != Math.floorMod(-pixels, BLOCK)) {
                throw new IOException("its image is not of the array's size");
            }
            return values;
        }
    }

    private static final class QuickGzip extends GZIPOutputStream {
        QuickGzip(OutputStream out) throws IOException {
            super(out, 1 << 16);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
