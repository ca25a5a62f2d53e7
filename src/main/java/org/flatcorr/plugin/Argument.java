package org.flatcorr.plugin;

import java.util.Optional;
import org.flatcorr.base.Option;

/**
 * One option as a macro, a script or a dialog gave it, not yet checked.
 *
 * @param text empty for a key that stands alone, which switches a flag on
 */
record Argument(String key, Optional<String> text) {
    static Argument of(String key, String text) {
        return new Argument(key, Optional.of(text));
    }

    boolean switchesOn(Option<Boolean> flag) {
        return key.equals(flag.key()) && text.orElse("true").strip().equalsIgnoreCase("true");
    }
}
