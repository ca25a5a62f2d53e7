package org.flatcorr.io.read.store;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import nom.tam.fits.compression.algorithm.rice.RiceCompressOption;
import nom.tam.fits.compression.algorithm.rice.RiceCompressor;

class RiceTest {
    /** Rare leaps give long codes. The library's own round trip fails for a difference of 2¹⁵, so there are none. */
    @Property(seed = "4", tries = 200)
    void itUndoesTheLibrarysCompression(
            @ForAll @IntRange(min = 1, max = 700) int count, @ForAll @IntRange(min = 0, max = 15) int bits) {
        Random random = new Random(count);
        short[] values = new short[count];
        for (int i = 0; i < count; i++) {
            values[i] = (short) (random.nextInt(1 << bits) * (random.nextInt(50) == 0 ? 40 : 1) % (1 << 15) - 5000);
        }
        ByteBuffer packed = ByteBuffer.allocate(3 * count + 100);
        new RiceCompressor.ShortRiceCompressor(
                        new RiceCompressOption().setBlockSize(32).setBytePix(2))
                .compress(ShortBuffer.wrap(values), packed);
        byte[] tile = Arrays.copyOf(packed.array(), packed.position());

        short[] decoded = new short[count];
        ByteBuffer.wrap(Rice.decode(tile, count, 2, 32)).asShortBuffer().get(decoded);

        assertArrayEquals(values, decoded);
        assertThrows(Refusal.class, () -> Rice.decode(Arrays.copyOf(tile, tile.length / 2), count, 2, 32));
    }
}
