package org.flatcorr.io.read.fits;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.header.HeaderCards;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Store;

/**
 * The tree of a Roman Level 1 file, which solid-waffle's {@code asdf_to_fits} keeps in the extension CONFIG as Python
 * prints it. It tells whether a frame was put in front, and has the read pattern where the header has no RDP cards.
 */
final class ConvertedTree {
    private static final Pattern PLANES = Pattern.compile("'data': \\{[^}]{0,400}?'shape': \\[(\\d{1,9}),");
    private static final Pattern READ_PATTERN = Pattern.compile("'read_pattern': \\[([\\[\\]\\d, ]+)]");
    private static final Pattern READS = Pattern.compile("\\[[\\d, ]+]");

    private ConvertedTree() {}

    /** What the tree says, as cards; none if the file has no such tree. */
    static HeaderCards cards(List<FitsHdu> hdus, Store store) {
        String tree = hdus.stream()
                .filter(hdu -> hdu.name().equals("CONFIG")
                        && hdu.header().text("ORIGFILE").isPresent())
                .filter(hdu -> hdu.dataLength() > 0 && hdu.dataLength() <= Limits.HEADER_BYTES)
                .findFirst()
                .map(hdu -> store.bytes(hdu.dataStart(), (int) hdu.dataLength(), "the extension CONFIG"))
                // Blanks may be stored as zero bytes.
                .map(bytes ->
                        StandardCharsets.ISO_8859_1.decode(bytes).toString().replace('\0', ' '))
                .orElse("");
        Map<String, String> cards = new HashMap<>();
        int roman = tree.indexOf("'roman': {");
        Matcher planes = PLANES.matcher(tree);
        if (roman >= 0 && planes.find(roman)) {
            cards.put(HeaderCards.RESULTANTS, planes.group(1));
            Matcher pattern = READ_PATTERN.matcher(tree);
            List<String> lists = READS.matcher(pattern.find(roman) ? pattern.group(1) : "")
                    .results()
                    .map(MatchResult::group)
                    .toList();
            for (int i = 0; i < lists.size(); i++) {
                cards.put(Text.format("RDP%04d", i + 1), lists.get(i));
            }
        }
        return keyword -> Optional.ofNullable(cards.get(keyword));
    }
}
