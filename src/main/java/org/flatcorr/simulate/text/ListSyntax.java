package org.flatcorr.simulate.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.option.Syntax;

/** One or more values between commas. */
public final class ListSyntax {
    private ListSyntax() {}

    public static <T> Syntax<List<T>> of(String label, Syntax<T> item) {
        return Syntax.of(
                label,
                text -> Arrays.stream(text.split(",", -1)).map(item.parser()).toList(),
                items -> items.stream().map(item.printer()).collect(Collectors.joining(",")));
    }
}
