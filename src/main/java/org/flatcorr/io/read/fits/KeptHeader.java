package org.flatcorr.io.read.fits;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.io.read.store.Store;

/**
 * What of a FITS ramp's header holds for a copy with other values.
 *
 * @param cards of 80 characters: those of the primary header, then those of the ramp's own extension that it lacks
 * @param axes of the ramp's image, the fastest first
 */
public record KeptHeader(List<String> cards, List<Long> axes) {
    public static final KeptHeader NONE = new KeptHeader(List.of(), List.of());

    private static final int CARD = 80;

    /** The keywords of a file's structure, compression and stored values. */
    private static final Pattern STRUCTURE =
            Pattern.compile("SIMPLE|XTENSION|BITPIX|NAXIS\\d*|EXTEND|NEXTEND|[PG]COUNT|GROUPS"
                    + "|EXTNAME|EXTVER|INHERIT|BZERO|BSCALE|BLANK|BUNITS?|UNITS|DATAM(IN|AX)|CHECKSUM|DATASUM|DATAMODL|TFIELDS|THEAP"
                    + "|T(TYPE|FORM)\\d+|Z(IMAGE|SIMPLE|TENSION|EXTEND|BITPIX|NAXIS\\d*|TILE\\d+|CMPTYPE|NAME\\d+|VAL\\d+|[PG]COUNT"
                    + "|QUANTIZ|DITHER0|BLANK|SCALE|ZERO|HECKSUM|DATASUM)");

    private static final Set<String> REPEATING = Set.of("", "COMMENT", "HISTORY", "HIERARCH");

    /**
     * The header of a file whose ramp is the image with the name or number {@code wanted}, else the one named SCI, or else
     * its largest.
     */
    public static KeptHeader of(Store store, Optional<String> wanted) {
        List<FitsHdu> hdus = FitsHdu.scan(store);
        FitsHdu ramp = hdus.stream()
                .filter(FitsHdu::isImage)
                .filter(hdu -> wanted.map(String::strip)
                        .map(word -> word.equalsIgnoreCase(hdu.name()) || word.equals(Integer.toString(hdu.index())))
                        .orElse(true))
                .max(Comparator.comparing((FitsHdu hdu) -> hdu.name().equals("SCI"))
                        .thenComparingLong(hdu -> hdu.planes() * hdu.width() * hdu.height()))
                .orElse(hdus.get(0));
        List<String> cards = new ArrayList<>(cards(hdus.get(0), store));
        if (ramp.index() > 0) {
            Set<String> taken = cards.stream().map(KeptHeader::keyword).collect(Collectors.toCollection(HashSet::new));
            taken.addAll(ofOneFrame(ramp, hdus, store));
            cards.addAll(without(cards(ramp, store), key -> taken.contains(key) && !REPEATING.contains(key)));
        }
        return new KeptHeader(
                without(cards, STRUCTURE.asMatchPredicate()),
                Arrays.stream(ramp.axes()).boxed().toList());
    }

    /** Where each frame has an extension, the keywords in which the first and the last differ, such as the time. */
    private static List<String> ofOneFrame(FitsHdu first, List<FitsHdu> hdus, Store store) {
        FitsHdu last = hdus.stream()
                .filter(hdu -> hdu.planes() == 1 && Arrays.equals(hdu.axes(), first.axes()))
                .filter(hdu ->
                        hdu.name().replaceAll("\\d", "").equals(first.name().replaceAll("\\d", "")))
                .reduce(first, (earlier, later) -> later);
        List<String> lastCards = cards(last, store);
        return cards(first, store).stream()
                .filter(card -> !lastCards.contains(card))
                .map(KeptHeader::keyword)
                .toList();
    }

    public boolean has(String keyword) {
        return cards.stream().anyMatch(card -> keyword(card).equals(keyword));
    }

    /** This header without some keywords. */
    public KeptHeader without(Predicate<String> keywords) {
        return new KeptHeader(without(cards, keywords), axes);
    }

    /** A CONTINUE card goes with the card that it continues. */
    private static List<String> without(List<String> cards, Predicate<String> keywords) {
        List<String> kept = new ArrayList<>();
        boolean dropping = false;
        for (String card : cards) {
            dropping = keyword(card).equals("CONTINUE") ? dropping : keywords.test(keyword(card));
            if (!dropping) {
                kept.add(card);
            }
        }
        return kept;
    }

    private static List<String> cards(FitsHdu hdu, Store store) {
        int length = (int) hdu.header().length();
        String text = StandardCharsets.ISO_8859_1
                .decode(store.bytes(hdu.dataStart() - length, length, "a header"))
                .toString();
        return IntStream.range(0, length / CARD)
                .mapToObj(i -> text.substring(i * CARD, (i + 1) * CARD))
                .takeWhile(card -> !keyword(card).equals("END"))
                .filter(card -> !card.isBlank())
                .toList();
    }

    private static String keyword(String card) {
        return card.substring(0, 8).strip().toUpperCase(Locale.ROOT);
    }
}
