package org.flatcorr.measure.pairs;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.measure.ramp.LevelFlats;

/** Two flats of one lamp level, by their places in the order of reading. */
public record FlatPair(int earlier, int later) {
    /** Each flat is paired with this many before it, so that the cost is linear in their number. */
    static final int PARTNERS = 4;

    /** The pairs within each level, in the order of their later flats. */
    public static List<FlatPair> of(List<LevelFlats> levels) {
        List<FlatPair> pairs = new ArrayList<>();
        for (LevelFlats level : levels) {
            List<Integer> flats = level.flats().stream().sorted().toList();
            for (int later = 1; later < flats.size(); later++) {
                for (int earlier = Math.max(0, later - PARTNERS); earlier < later; earlier++) {
                    pairs.add(new FlatPair(flats.get(earlier), flats.get(later)));
                }
            }
        }
        return pairs;
    }
}
