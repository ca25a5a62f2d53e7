package org.flatcorr.io.read.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** What a compressed stream expands to. It is decompressed once, as far as it is asked for, into the temporary file. */
public final class ExpandedStore implements Store {
    private static final int CHUNK = 1 << 18;

    /** A way to undo a compression. */
    @FunctionalInterface
    public interface Decoder {
        Decoder GZIP = in -> new GZIPInputStream(in, 1 << 16);
        Decoder ZLIB = InflaterInputStream::new;
        Decoder BZIP2 = in -> new BZip2CompressorInputStream(in, true);

        InputStream open(InputStream compressed) throws IOException;
    }

    private final Storage storage;
    private final String method;
    private final Decoder decoder;
    private final List<Long> chunks = new ArrayList<>();
    private InputStream compressed;
    private InputStream decoded;
    private Refusal failure;
    private long length;

    public ExpandedStore(Storage storage, String method, Decoder decoder, InputStream compressed) {
        this.storage = storage;
        this.method = method;
        this.decoder = decoder;
        this.compressed = storage.reported(compressed);
    }

    @Override
    public synchronized long available(long wanted) {
        byte[] buffer = length < wanted && compressed != null ? new byte[CHUNK] : null;
        while (length < wanted && compressed != null) {
            storage.progress().checkCancelled();
            int count = decode(buffer);
            long position = storage.reserve(count);
            storage.writeTemporary(position, ByteBuffer.wrap(buffer, 0, count));
            chunks.add(position);
            length += count;
        }
        return Math.min(wanted, length);
    }

    /** Decompresses the rest without keeping it. */
    public synchronized void finish() {
        byte[] buffer = compressed == null ? null : new byte[CHUNK];
        while (compressed != null) {
            storage.progress().checkCancelled();
            decode(buffer);
        }
    }

    /** The next chunk. Reaching the end is what makes a decoder verify its checksum. */
    private int decode(byte[] buffer) {
        if (failure != null) {
            throw failure;
        }
        try {
            if (decoded == null) {
                decoded = decoder.open(compressed);
            }
            int count = decoded.readNBytes(buffer, 0, CHUNK);
            if (count < CHUNK) {
                decoded.close();
                decoded = null;
                compressed = null;
            }
            return count;
        } catch (IOException | RuntimeException e) {
            RuntimeException cause = Refusal.fromDecoder(method, e);
            failure = cause instanceof Refusal refusal ? refusal : null;
            throw cause;
        }
    }

    @Override
    public void read(long position, ByteBuffer into) {
        int limit = into.limit();
        require(position, into.remaining(), "the data");
        for (long next = position; into.position() < limit; ) {
            int within = (int) (next % CHUNK);
            int count = Math.min(limit - into.position(), CHUNK - within);
            storage.readTemporary(chunkAt(next) + within, into.limit(into.position() + count));
            next += count;
        }
    }

    private synchronized long chunkAt(long position) {
        return chunks.get((int) (position / CHUNK));
    }
}
