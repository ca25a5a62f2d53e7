package org.flatcorr.io.read.tiff;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.io.read.store.Store;

/** The tags of one image in a TIFF or BigTIFF file. Their values stay in the file until they are asked for. */
final class TiffDirectory {
    /** The tags that we use, with their numbers in TIFF 6.0. */
    enum Tag {
        SUBFILE_TYPE(254),
        WIDTH(256),
        HEIGHT(257),
        BITS(258),
        COMPRESSION(259),
        FILL_ORDER(266),
        DESCRIPTION(270),
        STRIP_OFFSETS(273),
        SAMPLES(277),
        ROWS_PER_STRIP(278),
        STRIP_BYTES(279),
        PREDICTOR(317),
        TILE_WIDTH(322),
        TILE_HEIGHT(323),
        TILE_OFFSETS(324),
        TILE_BYTES(325),
        SAMPLE_FORMAT(339);

        private final int number;

        Tag(int number) {
            this.number = number;
        }
    }

    private static final int MAX_ENTRIES = 4096;

    /** OME-XML takes a few hundred bytes for each plane. */
    private static final int MAX_DESCRIPTION = 1 << 24;

    private static final int MAX_DESCRIPTIONS = 4;
    private static final List<Tag> TAGS = List.of(Tag.values());

    /** Where a tag's values are. */
    private record TagValues(long position, long count, int size) {}

    private final Store store;
    private final ByteOrder order;
    private final Map<Tag, TagValues> fields = new EnumMap<>(Tag.class);

    /** tifffile and Micro-Manager write this tag twice, for two readers. */
    private final List<TagValues> descriptions = new ArrayList<>();

    private final long next;

    private TiffDirectory(Store store, ByteOrder order, int word, long position) {
        this.store = store;
        this.order = order;
        int countSize = word == 4 ? 2 : 8;
        int entrySize = 4 + 2 * word;
        int count = Limits.checked(unsigned(bytes(position, countSize), 0, countSize), MAX_ENTRIES, "TIFF tags");
        ByteBuffer entries = bytes(position + countSize, count * entrySize + word);
        for (int at = 0; at < count * entrySize; at += entrySize) {
            for (Tag tag : TAGS) {
                if (tag.number == entries.getChar(at)) {
                    int size = size(entries.getChar(at + 2), tag);
                    long values = unsigned(entries, at + 4, word);
                    long place = values <= word / size
                            ? position + countSize + at + 4 + word
                            : unsigned(entries, at + 4 + word, word);
                    fields.put(tag, new TagValues(place, values, size));
                    if (tag == Tag.DESCRIPTION && values > 0 && descriptions.size() < MAX_DESCRIPTIONS) {
                        descriptions.add(fields.get(tag));
                    }
                }
            }
        }
        this.next = unsigned(entries, count * entrySize, word);
    }

    /** The directories of a file, but for thumbnails. */
    static List<TiffDirectory> all(Store store) {
        ByteBuffer start = store.bytes(0, 8, "the TIFF header");
        ByteOrder order = start.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        int word = start.order(order).getChar(2) == 42 ? 4 : 8;
        List<TiffDirectory> images = new ArrayList<>();
        Set<Long> seen = new HashSet<>();
        long position = unsigned(store.bytes(word, word, "the TIFF header").order(order), 0, word);
        while (position != 0) {
            if (!seen.add(position)) {
                throw Refusal.damaged("its TIFF directories form a loop");
            }
            Limits.checked(seen.size(), Limits.FRAMES, "TIFF images");
            TiffDirectory directory = new TiffDirectory(store, order, word, position);
            if ((directory.value(Tag.SUBFILE_TYPE, 0) & 1) == 0) {
                images.add(directory);
            }
            position = directory.next;
        }
        if (images.isEmpty()) {
            throw Refusal.truncated("it holds no TIFF image");
        }
        return images;
    }

    ByteOrder order() {
        return order;
    }

    boolean has(Tag tag) {
        return count(tag) > 0;
    }

    long count(Tag tag) {
        return fields.containsKey(tag) ? fields.get(tag).count : 0;
    }

    long value(Tag tag, long fallback) {
        return has(tag) ? values(tag, 0, 1)[0] : fallback;
    }

    long[] values(Tag tag, int from, int count) {
        if (count(tag) < (long) from + count) {
            throw Refusal.damaged("its TIFF tag " + tag.number + " has too few values");
        }
        TagValues field = fields.get(tag);
        ByteBuffer stored = bytes(field.position + (long) from * field.size, count * field.size);
        long[] values = new long[count];
        Arrays.setAll(values, i -> unsigned(stored, i * field.size, field.size));
        return values;
    }

    /** The texts that describe the image, without their closing zeros. */
    List<String> descriptions() {
        return descriptions.stream()
                .map(field -> bytes(field.position, (int) Math.min(field.count, MAX_DESCRIPTION)))
                .map(text -> StandardCharsets.UTF_8.decode(text).toString().trim())
                .toList();
    }

    private ByteBuffer bytes(long position, int length) {
        return store.bytes(position, length, "a TIFF directory").order(order);
    }

    private static int size(int type, Tag tag) {
        return switch (type) {
            case 1, 2, 6, 7 -> 1;
            case 3, 8 -> 2;
            case 4, 9 -> 4;
            case 16, 17 -> 8;
            default -> throw Refusal.damaged("its TIFF tag " + tag.number + " has type " + type);
        };
    }

    private static long unsigned(ByteBuffer bytes, int at, int size) {
        long value =
                switch (size) {
                    case 1 -> bytes.get(at) & 0xff;
                    case 2 -> bytes.getChar(at);
                    case 4 -> Integer.toUnsignedLong(bytes.getInt(at));
                    default -> bytes.getLong(at);
                };
        if (value >>> 60 != 0) {
            throw Refusal.damaged("a TIFF directory holds an impossible number");
        }
        return value;
    }
}
