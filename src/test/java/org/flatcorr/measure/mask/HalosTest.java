package org.flatcorr.measure.mask;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.flatcorr.measure.simd.PlaneLayout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HalosTest {
    private static final PlaneLayout LAYOUT = new PlaneLayout(138, 128);
    private static final double SIGMA = 30;
    private static final int MIDDLE = 60 * LAYOUT.stride() + 68;

    private final Halos halos = new Halos(LAYOUT, new Halos.HaloWorkspace(LAYOUT.size()));
    private final Random random = new Random(3);

    /** The centre is a median of a few pixels. Were blocks judged against it, noisier medians would replace all means. */
    @Test
    void noiseAboutARoughCentreHasNoHalo() {
        for (int image = 0; image < 1000; image++) {
            assertTrue(search(noise(), 25).isEmpty(), "image " + image);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {45, -45, 20_000})
    void aHaloIsMaskedAndNoMore(int height) {
        short[] image = noise();
        for (int i = 0; i < LAYOUT.length(); i++) {
            if (Math.hypot(i % LAYOUT.stride() - 68, Math.floorDiv(i, LAYOUT.stride()) - 60) < 14) {
                image[i] += (short) height;
            }
        }

        short[] left = search(image, 25).orElseThrow();

        assertEquals(0, left[MIDDLE]);
        assertEquals(0, left[MIDDLE + 13]);
        assertEquals(-1, left[MIDDLE + 50]);
    }

    @Test
    void aCosmicRayIsNoHalo() {
        short[] image = noise();
        Arrays.fill(image, MIDDLE, MIDDLE + 3, (short) 25_000);

        assertTrue(search(image, 0).isEmpty());
    }

    private short[] noise() {
        short[] image = new short[LAYOUT.size()];
        for (int i = 0; i < LAYOUT.length(); i++) {
            image[i] = (short) Math.round(SIGMA * random.nextGaussian());
        }
        return image;
    }

    private Optional<short[]> search(short[] image, int centre) {
        short[] mask = new short[LAYOUT.size()];
        Arrays.fill(mask, 0, LAYOUT.length(), (short) -1);
        return halos.find(halos.difference(image, new short[image.length], centre, mask), SIGMA, mask);
    }
}
