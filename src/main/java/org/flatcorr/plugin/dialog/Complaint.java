package org.flatcorr.plugin.dialog;

import java.util.Optional;
import org.flatcorr.option.Option;

/**
 * Why a dialog's answers were refused, in the dialog's own words.
 *
 * @param field the option to put the cursor in
 */
public record Complaint(String text, Optional<Option<?>> field) {}
