package org.flatcorr.io.read;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.fits.FitsHeader;

/** FITS files put together card by card, so that tests can write wrong ones too. */
final class FitsBytes {
    private FitsBytes() {}

    /** An HDU from cards written as {@code KEY=value;KEY=value}. */
    static byte[] hdu(String cards, byte[] data) {
        StringBuilder header = new StringBuilder();
        for (String card : cards.split(";", -1)) {
            int equals = card.indexOf('=');
            if (equals > 0) {
                header.append(Text.format("%-8s= %-70s", card.substring(0, equals), card.substring(equals + 1)));
            }
        }
        header.append("END");
        header.append(" ".repeat(Math.floorMod(-header.length(), FitsHeader.BLOCK)));
        return join(header.toString().getBytes(StandardCharsets.US_ASCII), Arrays.copyOf(data, (int)
                FitsHeader.padded(data.length)));
    }

    static byte[] emptyPrimary(String cards) {
        return hdu("SIMPLE=T;BITPIX=8;NAXIS=0;" + cards, new byte[0]);
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }

    /** An extension for each frame, with the cards that {@code cards} gives for its index. */
    static byte[] extensions(CubeFixture cube, IntFunction<String> cards) {
        return join(IntStream.range(0, cube.frames())
                .mapToObj(frame -> cube.select(frame).extension(cards.apply(frame)))
                .toArray(byte[][]::new));
    }
}
