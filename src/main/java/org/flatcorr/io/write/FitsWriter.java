package org.flatcorr.io.write;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Streams the images of a FITS file: {@link #begin} one, write its values in as many pieces as suits, and begin the
 * next. Nothing larger than a piece is held in memory.
 */
public final class FitsWriter implements Closeable {
    private static final int BLOCK = 2880;

    private final WritableByteChannel channel;
    private ByteBuffer buffer = ByteBuffer.allocate(1 << 18);
    private long position;
    private long dataEnd;
    private int bitpix;

    public FitsWriter(Path file) throws IOException {
        this(FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
    }

    /** Closing the writer closes the channel. */
    public FitsWriter(WritableByteChannel channel) {
        this.channel = channel;
    }

    /** Begins a primary HDU without data. */
    public void beginEmpty(FitsCards cards) throws IOException {
        begin(8, cards);
    }

    /**
     * Begins the primary image, or the next extension.
     *
     * @param cards all but the mandatory ones; BZERO is the caller's
     * @param axes the fastest first
     */
    public void begin(int newBitpix, FitsCards cards, int... axes) throws IOException {
        if (position != dataEnd) {
            throw new IllegalStateException("the image before has " + (position - dataEnd) + " bytes too many");
        }
        pad();
        boolean primary = position == 0;
        FitsCards first =
                primary ? new FitsCards().logical("SIMPLE", true, "") : new FitsCards().text("XTENSION", "IMAGE", "");
        first.integer("BITPIX", newBitpix, "").integer("NAXIS", axes.length, "");
        long bytes = axes.length == 0 ? 0 : Math.abs(newBitpix) / 8;
        for (int i = 0; i < axes.length; i++) {
            first.integer("NAXIS" + (i + 1), axes[i], "");
            bytes *= axes[i];
        }
        if (primary) {
            first.logical("EXTEND", true, "");
        } else {
            first.integer("PCOUNT", 0, "").integer("GCOUNT", 1, "");
        }
        String header = first.image() + cards.image() + "END";
        byte[] text = (header + " ".repeat(Math.floorMod(-header.length(), BLOCK))).getBytes(StandardCharsets.US_ASCII);
        room(text.length).put(text);
        bitpix = newBitpix;
        dataEnd = position + bytes;
    }

    /** Writes {@code count} values from an offset, to an image of BITPIX 8. */
    public void write(byte[] values, int offset, int count) throws IOException {
        piece(8, count).put(values, offset, count);
    }

    /** Writes the first {@code count} values as they are, to an image of BITPIX 16. */
    public void write(short[] values, int count) throws IOException {
        piece(16, count).asShortBuffer().put(values, 0, count);
    }

    /** Writes the first {@code count} values, to an image of BITPIX 32. */
    public void write(int[] values, int count) throws IOException {
        piece(32, count).asIntBuffer().put(values, 0, count);
    }

    /** Writes the first {@code count} values, to an image of BITPIX -32. */
    public void write(float[] values, int count) throws IOException {
        piece(-32, count).asFloatBuffer().put(values, 0, count);
    }

    /** Writes the first {@code count} values, to an image of BITPIX -64. */
    public void write(double[] values, int count) throws IOException {
        piece(-64, count).asDoubleBuffer().put(values, 0, count);
    }

    /**
     * Leaves the values of the image that was begun to be written by position, in any order. The channel must be a
     * file's, and something must follow the image.
     *
     * @return where they start
     */
    public long reserve() throws IOException {
        flush();
        long start = position;
        position = dataEnd;
        ((SeekableByteChannel) channel).position(position);
        return start;
    }

    /** Pads the last image and closes the file. */
    @Override
    public void close() throws IOException {
        try (channel) {
            pad();
            flush();
        }
    }

    private ByteBuffer piece(int type, int count) throws IOException {
        int bytes = Math.multiplyExact(count, Math.abs(type) / 8);
        if (type != bitpix || position + bytes > dataEnd) {
            throw new IllegalStateException("these values do not belong to the image that was begun");
        }
        ByteBuffer piece = room(bytes).slice();
        buffer.position(buffer.position() + bytes);
        return piece;
    }

    private void pad() throws IOException {
        int bytes = Math.floorMod(-position, BLOCK);
        room(bytes).put(new byte[bytes]);
    }

    private ByteBuffer room(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            flush();
            buffer = buffer.capacity() < bytes ? ByteBuffer.allocate(bytes) : buffer;
        }
        position += bytes;
        return buffer;
    }

    private void flush() throws IOException {
        for (buffer.flip(); buffer.hasRemaining(); ) {
            channel.write(buffer);
        }
        buffer.clear();
    }
}
