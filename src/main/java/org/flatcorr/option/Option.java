package org.flatcorr.option;

import java.util.Optional;
import java.util.Set;

/**
 * One option, declared once. The command line, macros, dialogs and stored settings all derive from it.
 *
 * @param name as on the command line, without dashes in front
 * @param fallback the default; empty where the option is required or the program chooses
 * @param help one or two sentences, with the unit
 * @param repeats whether it takes several values
 * @param readers the methods that read it; all of them, unless {@link #readBy} says otherwise
 */
public record Option<T>(
        String name, Syntax<T> syntax, Optional<T> fallback, String help, boolean repeats, Set<Method> readers) {
    private static final Set<Method> EVERY_METHOD = Set.of(Method.values());

    /** An option with a default. */
    public static <T> Option<T> of(String name, Syntax<T> syntax, T fallback, String help) {
        return new Option<>(name, syntax, Optional.of(fallback), help, false, EVERY_METHOD);
    }

    /** An option without a default. */
    public static <T> Option<T> of(String name, Syntax<T> syntax, String help) {
        return new Option<>(name, syntax, Optional.empty(), help, false, EVERY_METHOD);
    }

    /** An option that takes any number of values. */
    public static <T> Option<T> many(String name, Syntax<T> syntax, String help) {
        return new Option<>(name, syntax, Optional.empty(), help, true, EVERY_METHOD);
    }

    /** A switch that is off unless given. */
    public static Option<Boolean> flag(String name, String help) {
        return of(name, Syntax.BOOLEAN, false, help);
    }

    /** This option, for these methods only. Setting it for any other draws a warning. */
    public Option<T> readBy(Method... methods) {
        return new Option<>(name, syntax, fallback, help, repeats, Set.of(methods));
    }

    /** The name in macros and stored settings. */
    public String key() {
        return name.replace('-', '_');
    }

    public boolean isFlag() {
        return syntax.equals(Syntax.BOOLEAN);
    }

    /** Whether it names ramps to read, for which a host may also offer its open images. */
    public boolean takesRamps() {
        return syntax.equals(Syntax.filePattern());
    }

    /** Whether it names a result folder to read, for which a host may also offer a result that it holds. */
    public boolean takesResult() {
        return syntax.target() == Syntax.Target.FOLDER && !name.equals("out");
    }

    /** Whether {@link #parse} would take this text. */
    public boolean accepts(String text) {
        try {
            parse(text);
            return true;
        } catch (OptionException e) {
            return false;
        }
    }

    public Optional<String> fallbackText() {
        return fallback.map(syntax.printer());
    }

    /** Reads one value, or throws an {@link OptionException} that shows it. */
    public T parse(String text) {
        try {
            return syntax.parser().apply(text);
        } catch (IllegalArgumentException e) {
            throw new OptionException(this, "Option " + name + " is \"" + text + "\": " + e.getMessage() + ".", e);
        }
    }
}
