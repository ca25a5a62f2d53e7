package org.flatcorr.io.read.asdf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.flatcorr.io.read.store.ExpandedStore;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Storage;
import org.flatcorr.io.read.store.Store;

/** The YAML tree and the binary blocks of an ASDF file. */
final class AsdfFile {
    private static final int BLOCK_MAGIC = 0xd3424c4b;
    private static final int BLOCK_HEADER = 48;
    private static final int STREAMED = 1;
    private static final int MAX_BLOCKS = 100_000;

    /** The YAML scanner takes quadratic time over a longer word. */
    private static final int MAX_LINE = 1 << 16;

    private final Store store;
    private final Storage storage;
    private final long treeEnd;
    private final YamlNode tree;

    /** One block's bytes: those of {@code store} from {@code start}. */
    record Block(Store store, long start, long length, String compression) {}

    AsdfFile(Store store, Storage storage) {
        this.store = store;
        this.storage = storage;
        try {
            this.treeEnd = treeEnd(store.stream(0, Limits.HEADER_BYTES));
        } catch (IOException e) {
            throw Refusal.unreadable(e);
        }
        this.tree = YamlNode.parse(store.stream(0, treeEnd));
    }

    YamlNode tree() {
        return tree;
    }

    /** The position after the line of three dots. */
    private static long treeEnd(InputStream in) throws IOException {
        int column = 0;
        int dots = 0;
        for (long position = 1; position <= Limits.HEADER_BYTES; position++) {
            int code = in.read();
            if (code < 0) {
                throw Refusal.truncated("its YAML tree has no end");
            }
            if (code == '\n') {
                if (column == 3 && dots == 3) {
                    return position;
                }
                column = 0;
                dots = 0;
            } else if (code != '\r') {
                dots += code == '.' ? 1 : 0;
                Limits.checked(++column, MAX_LINE, "characters in a line of its YAML tree");
            }
        }
        throw Refusal.damaged("its YAML tree has no end within the limit of " + (Limits.HEADER_BYTES >> 20) + " MB");
    }

    /** The block with this number, known to be whole. Number -1 is the last, if that is streamed. */
    Block block(long wanted) {
        long position = firstBlock();
        for (int index = 0; index < MAX_BLOCKS; index++) {
            ByteBuffer header = store.bytes(position, 6 + BLOCK_HEADER, "the header of block " + index);
            if (header.getInt() != BLOCK_MAGIC) {
                break;
            }
            int headerSize = header.getChar();
            boolean streamed = (header.getInt() & STREAMED) != 0;
            byte[] label = new byte[4];
            header.get(label);
            long allocated = header.getLong();
            long used = header.getLong();
            long expanded = header.getLong();
            long start = position + 6 + headerSize;
            if (headerSize < BLOCK_HEADER || used < 0 || used > allocated || expanded < 0) {
                throw Refusal.damaged("block " + index + " has impossible sizes");
            }
            if (streamed && (index == wanted || wanted == -1)) {
                return new Block(store, start, store.available(Long.MAX_VALUE) - start, "");
            }
            store.require(start, index == wanted ? used : allocated, "block " + index);
            if (index == wanted) {
                String compression = new String(label, StandardCharsets.ISO_8859_1).trim();
                return compression.isEmpty()
                        ? new Block(store, start, used, "")
                        : expand(compression, start, used, expanded);
            }
            position = start + allocated;
        }
        throw Refusal.damaged("it has no block " + wanted);
    }

    /** Writers may leave room after the tree. */
    private long firstBlock() {
        try (InputStream in = store.stream(treeEnd, Limits.ALL_HEADER_BYTES)) {
            int window = 0;
            long position = treeEnd;
            for (int code = in.read(); code >= 0; code = in.read()) {
                window = window << 8 | code;
                position++;
                if (window == BLOCK_MAGIC) {
                    return position - Integer.BYTES;
                }
            }
        } catch (IOException e) {
            throw Refusal.unreadable(e);
        }
        throw Refusal.truncated("no block follows its YAML tree");
    }

    private Block expand(String compression, long start, long used, long expanded) {
        Store data =
                switch (compression) {
                    case "lz4" -> new Lz4Store(store, start, used, storage);
                    case "zlib" ->
                        new ExpandedStore(storage, compression, ExpandedStore.Decoder.ZLIB, store.stream(start, used));
                    case "bzp2" ->
                        new ExpandedStore(storage, compression, ExpandedStore.Decoder.BZIP2, store.stream(start, used));
                    default ->
                        throw Refusal.unusable(
                                "its compression \"" + compression.replaceAll("\\P{Print}", "?")
                                        + "\" is not supported",
                                "Write it again with lz4, zlib, bzp2 or no compression");
                };
        if (expanded == Long.MAX_VALUE || data.available(expanded + 1) != expanded) {
            throw Refusal.damaged("its block does not expand to the " + expanded + " bytes that it declares");
        }
        return new Block(data, 0, expanded, compression);
    }
}
