package org.flatcorr.option;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The options that a user gave, each checked on entry and read back with its own type. Immutable. */
public final class OptionValues {
    public static final OptionValues NONE = new OptionValues(Map.of());

    private final Map<String, List<String>> texts;

    private OptionValues(Map<String, List<String>> texts) {
        this.texts = texts;
    }

    /** These values with {@code option} set from what the user typed. */
    public OptionValues withText(Option<?> option, List<String> typed) {
        typed.forEach(option::parse);
        Map<String, List<String>> copy = new LinkedHashMap<>(texts);
        copy.put(option.key(), List.copyOf(typed));
        return new OptionValues(copy);
    }

    public OptionValues withText(Option<?> option, String typed) {
        return withText(option, List.of(typed));
    }

    public <T> OptionValues with(Option<T> option, T value) {
        return withAll(option, List.of(value));
    }

    public <T> OptionValues withAll(Option<T> option, List<T> values) {
        return withText(option, values.stream().map(option.syntax().printer()).toList());
    }

    /** These values, with those of {@code later} taking their place where both have one. */
    public OptionValues overriddenBy(OptionValues later) {
        Map<String, List<String>> copy = new LinkedHashMap<>(texts);
        copy.putAll(later.texts);
        return new OptionValues(copy);
    }

    /** Whether the user gave the option. */
    public boolean has(Option<?> option) {
        return !texts(option).isEmpty();
    }

    /** Whether the user gave the option another value than its default. Dialogs and stored settings give defaults too. */
    public boolean isChanged(Option<?> option) {
        return has(option) && !printed(option).equals(option.fallbackText());
    }

    /** The value given, else the default, else nothing. */
    public <T> Optional<T> find(Option<T> option) {
        return all(option).stream().findFirst().or(option::fallback);
    }

    /** The value given, else the default; an {@link OptionException} if there is neither. */
    public <T> T get(Option<T> option) {
        return find(option)
                .orElseThrow(
                        () -> new OptionException(option, "Option " + option.name() + " is missing. " + option.help()));
    }

    /** Every value given. */
    public <T> List<T> all(Option<T> option) {
        return texts(option).stream().map(option::parse).toList();
    }

    /** The values as typed. */
    public List<String> texts(Option<?> option) {
        return texts.getOrDefault(option.key(), List.of());
    }

    /** Each of {@code options} that has a value, given or default, in the words that set it again. */
    public List<Setting> asSettings(List<Option<?>> options) {
        List<Setting> settings = new ArrayList<>();
        for (Option<?> option : options) {
            printed(option).ifPresent(text -> settings.add(new Setting(option.key(), text)));
        }
        return settings;
    }

    private <T> Optional<String> printed(Option<T> option) {
        return has(option)
                ? Optional.of(
                        all(option).stream().map(option.syntax().printer()).collect(Collectors.joining(" ")))
                : option.fallbackText();
    }

    /**
     * A warning for each of {@code options} that was changed from its default, and that none of these methods reads.
     */
    public List<String> unread(List<Option<?>> options, Set<Method> methods) {
        String used = methods.stream().sorted().map(Method::words).collect(Collectors.joining(" or "));
        return options.stream()
                .filter(option -> Collections.disjoint(option.readers(), methods))
                .filter(this::isChanged)
                .map(option -> noEffect(
                        option, option.readers().equals(Set.of(Method.THREE_TESTS)) ? "without tests" : "on " + used))
                .toList();
    }

    /** A warning for each of {@code options} that was changed, though it is not read: {@code why} is "without flux", say. */
    public List<String> unread(String why, Option<?>... options) {
        return Stream.of(options)
                .filter(this::isChanged)
                .map(option -> noEffect(option, why))
                .toList();
    }

    private static String noEffect(Option<?> option, String why) {
        return "Option " + option.name() + " has no effect " + why + ".";
    }
}
