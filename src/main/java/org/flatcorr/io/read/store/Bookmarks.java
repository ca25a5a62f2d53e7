package org.flatcorr.io.read.store;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Decoders that have stopped within their streams, kept so that the next read can go on from there. The oldest are
 * forgotten when together they take over a sixteenth of the heap.
 */
public final class Bookmarks {
    private record Bookmark(Object decoder, int bytes) {}

    private final Map<Object, Bookmark> byStream = new LinkedHashMap<>();
    private final long room;
    private long taken;

    Bookmarks() {
        room = Runtime.getRuntime().maxMemory() / 16;
    }

    /** The decoder that was left in a stream. It is the caller's alone until it is left again. */
    public synchronized <T> Optional<T> take(Object stream, Class<T> type) {
        Optional<Bookmark> found = Optional.ofNullable(byStream.remove(stream));
        taken -= found.map(Bookmark::bytes).orElse(0);
        return found.map(bookmark -> type.cast(bookmark.decoder));
    }

    /** Keeps a decoder that takes so many bytes. */
    public synchronized void leave(Object stream, Object decoder, int bytes) {
        take(stream, Object.class);
        byStream.put(stream, new Bookmark(decoder, bytes));
        taken += bytes;
        for (Iterator<Bookmark> oldest = byStream.values().iterator(); taken > room; oldest.remove()) {
            taken -= oldest.next().bytes;
        }
    }

    synchronized void clear() {
        byStream.clear();
        taken = 0;
    }
}
