package org.flatcorr.io.corrected;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.flatcorr.analysis.correct.CorrectedRamp;
import org.flatcorr.analysis.correct.CorrectionPlan;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.fits.KeptHeader;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;

/** A FITS file of corrected ramps: a cube of floats, then the extension SATURATED. Its rows are written by position. */
public final class CorrectedFile implements Closeable {
    private final FileChannel channel;
    private final FitsWriter writer;
    private final int storedWidth;
    private final int firstColumn;
    private final Geometry geometry;
    private final int frames;
    private final long cubeStart;
    private final long flagsStart;

    /** Begins the file for an {@code input} whose first ramp has this {@code plan}. */
    public CorrectedFile(Path file, ScienceFile input, KeptHeader header, CorrectionPlan plan) throws IOException {
        Inspection first = input.ramps().get(0);
        storedWidth = first.storedWidth();
        firstColumn = first.firstColumn();
        geometry = plan.ramp().geometry();
        frames = plan.ramp().frames();
        int ramps = input.ramps().size();
        channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        writer = new FitsWriter(channel);
        try {
            writer.begin(-32, CorrectedHeader.of(input.name(), header, plan), axes(header, ramps));
            cubeStart = writer.reserve();
            FitsCards cards = new FitsCards()
                    .text("EXTNAME", "SATURATED", "")
                    .comment(
                            "The first frame, from 1, in which a pixel is saturated; 0 if none. The ramp is NaN from there on.");
            writer.begin(
                    16,
                    cards,
                    ramps == 1
                            ? new int[] {storedWidth, geometry.height()}
                            : new int[] {storedWidth, geometry.height(), ramps});
            flagsStart = writer.reserve();
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /**
     * Where one of the file's ramps goes, counted from 0.
     *
     * @param stored that ramp with its reference output, if it has one. Those columns are copied as they are.
     */
    public CorrectedRamp ramp(int index, Optional<Ramp> stored) {
        long plane = (long) storedWidth * geometry.height();
        return new CorrectedRamp() {
            @Override
            public void rows(int frame, int y, float[] values) {
                int rows = values.length / geometry.width();
                float[] whole = stored.isPresent() ? new float[rows * storedWidth] : values;
                if (stored.isPresent()) {
                    Blocks.copy(stored.get().rows(frame, y, rows), whole);
                    place(values, whole, rows);
                }
                ByteBuffer bytes = ByteBuffer.allocate(whole.length * Float.BYTES);
                bytes.asFloatBuffer().put(whole);
                write(
                        bytes,
                        cubeStart
                                + Float.BYTES * (((long) index * frames + frame - 1) * plane + (long) y * storedWidth));
            }

            @Override
            public void saturation(int y, short[] firstFrames) {
                int rows = firstFrames.length / geometry.width();
                short[] whole = new short[rows * storedWidth];
                place(firstFrames, whole, rows);
                ByteBuffer bytes = ByteBuffer.allocate(whole.length * Short.BYTES);
                bytes.asShortBuffer().put(whole);
                write(bytes, flagsStart + Short.BYTES * (index * plane + (long) y * storedWidth));
            }
        };
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }

    /** The input's own axes, if they hold these ramps and nothing else. */
    private int[] axes(KeptHeader header, int ramps) {
        long values = (long) storedWidth * geometry.height() * frames * ramps;
        if (header.axes().size() > 2 && header.axes().stream().reduce(1L, (a, b) -> a * b) == values) {
            return header.axes().stream().mapToInt(Math::toIntExact).toArray();
        }
        return ramps == 1
                ? new int[] {storedWidth, geometry.height(), frames}
                : new int[] {storedWidth, geometry.height(), frames, ramps};
    }

    /** Copies rows of the array into the stored rows, which may be wider. Both are arrays of one type. */
    private void place(Object array, Object stored, int rows) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(array, row * geometry.width(), stored, row * storedWidth + firstColumn, geometry.width());
        }
    }

    private void write(ByteBuffer bytes, long start) {
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes, start + bytes.position());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
