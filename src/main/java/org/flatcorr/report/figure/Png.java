package org.flatcorr.report.figure;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Small palette images as data URIs. ImageIO would do, but it loads AWT, which slows every run of the shell. */
final class Png {
    private Png() {}

    /** An image whose pixels, row by row from the top, index {@code colours} (0xRRGGBB). */
    static String dataUri(int width, int height, byte[] pixels, int[] colours) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(new byte[] {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'});
        byte[] eightBitPalette = {8, 3, 0, 0, 0};
        chunk(file, "IHDR", ByteBuffer.allocate(13).putInt(width).putInt(height).put(eightBitPalette));
        ByteBuffer palette = ByteBuffer.allocate(3 * colours.length);
        for (int rgb : colours) {
            palette.put((byte) (rgb >> 16)).putShort((short) rgb);
        }
        chunk(file, "PLTE", palette);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        // Maps are mostly noise, which no effort packs better.
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream rows = new DeflaterOutputStream(packed, deflater)) {
            for (int y = 0; y < height; y++) {
                rows.write(0); // No filter.
                rows.write(pixels, y * width, width);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        chunk(file, "IDAT", ByteBuffer.allocate(packed.size()).put(packed.toByteArray()));
        chunk(file, "IEND", ByteBuffer.allocate(0));
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(file.toByteArray());
    }

    private static void chunk(ByteArrayOutputStream file, String type, ByteBuffer filled) {
        int length = filled.position();
        byte[] chunk = new byte[length + 12];
        ByteBuffer writer = ByteBuffer.wrap(chunk);
        writer.putInt(length).put(type.getBytes(StandardCharsets.US_ASCII)).put(filled.flip());
        CRC32 sum = new CRC32();
        sum.update(chunk, 4, length + 4);
        writer.putInt((int) sum.getValue());
        file.writeBytes(chunk);
    }
}
