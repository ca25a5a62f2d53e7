package org.flatcorr.plugin.dialog;

import java.util.Optional;
import org.flatcorr.option.Option;

/**
 * One option as a macro, a script or a dialog gave it, not yet checked.
 *
 * @param text empty for a key that stands alone, which switches a flag on
 */
public record Argument(String key, Optional<String> text) {
    public static Argument of(String key, String text) {
        return new Argument(key, Optional.of(text));
    }

    public boolean switchesOn(Option<Boolean> flag) {
        return key.equals(flag.key()) && text.orElse("true").strip().equalsIgnoreCase("true");
    }
}
