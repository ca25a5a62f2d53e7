package org.flatcorr.io.read.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** What the user should know about files that were not refused. Files with the same reason share one message. */
public final class ReadWarnings {
    private final Map<String, SortedSet<String>> filesByReason = new TreeMap<>();

    public synchronized void add(String file, String reason) {
        filesByReason
                .computeIfAbsent(reason, unused -> new TreeSet<>(NaturalOrder::compare))
                .add(file);
    }

    public synchronized List<String> list() {
        List<String> messages = new ArrayList<>();
        filesByReason.forEach((reason, files) -> messages.add(files.first()
                + (files.size() > 1 ? " (and " + (files.size() - 1) + " more)" : "") + ": " + reason + "."));
        return messages;
    }
}
