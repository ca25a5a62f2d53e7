package org.flatcorr.verify.speed;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The files of some flats and darks. */
record RampSet(List<Path> flats, List<Path> darks) {
    List<Path> all() {
        return Stream.concat(flats.stream(), darks.stream()).toList();
    }

    /** The first {@code count} of each kind. */
    RampSet first(int count) {
        return new RampSet(flats.subList(0, count), darks.subList(0, count));
    }

    /** The files whose names are these with one more ending. */
    RampSet ending(String ending) {
        UnaryOperator<List<Path>> renamed =
                files -> files.stream().map(file -> Path.of(file + ending)).toList();
        return new RampSet(renamed.apply(flats), renamed.apply(darks));
    }

    long bytes() {
        return all().stream().mapToLong(file -> file.toFile().length()).sum();
    }
}
