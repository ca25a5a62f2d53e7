package org.flatcorr.plugin.dialog;

import static java.util.function.Predicate.not;

import ij.Prefs;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Fit;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.quantity.Study;

/**
 * The result that a stage goes on from, and the inputs and settings that the stage takes from it.
 *
 * <p>A result's settings are those that were used, with the program's own choices filled in. So a Fiji command also
 * stores what it was given, and the next stage gets just that: it gives the numbers that it would give by itself.
 */
public record EarlierResult(Path folder, Provenance provenance) {
    public static final Option<Path> OPTION = Option.of(
            "result",
            Syntax.folder("DIR"),
            "The result of an earlier stage. Its flats, darks and settings are used, except for those given here.");

    /** The keys whose values came from the earlier result. Only {@link #resolve} sets it. */
    private static final Option<String> INHERITED = Option.many("inherited", Syntax.text("KEY"), "");

    /** The value that declines an inherited one. */
    static final String DEFAULT = "default";

    private static final String GIVEN = "macro_options";
    private static final String LAST = "flatcorr.last_result";

    /** What follows the name of a file that holds several ramps, or the first of a ramp's files. */
    private static final Pattern PART = Pattern.compile("(?s)(.*?)( \\((first of \\d+ files|\\w+ \\d+)\\))*");

    private static final List<Option<?>> INPUTS = List.of(ReadOptions.FLATS, ReadOptions.DARKS);
    private static final List<Option<?>> SETTINGS = Stream.of(
                    AnalysisOptions.ALL, ReadOptions.ALL, List.<Option<?>>of(Action.SELECTION))
            .flatMap(List::stream)
            .toList();
    private static final List<Option<?>> PASSED_ON =
            Stream.concat(INPUTS.stream(), SETTINGS.stream()).toList();

    /** Opens a characterization's folder. */
    public static EarlierResult read(Path folder) {
        try {
            return new EarlierResult(
                    folder, ResultFolder.read(folder, Study.CHARACTERIZE).provenance());
        } catch (InputException e) {
            throw new OptionException(OPTION, e.getMessage(), e);
        }
    }

    /** An action's values: the arguments, else its presets, else what an earlier result among the arguments has. */
    public static OptionValues resolve(Action<?> action, List<Argument> arguments) {
        boolean chained = action.options().contains(OPTION)
                && arguments.stream().anyMatch(argument -> argument.key().equals(OPTION.key()));
        List<Argument> declined = PASSED_ON.stream()
                .filter(option -> chained && !option.equals(AnalysisOptions.NAME))
                .map(option -> Argument.of(option.key(), DEFAULT))
                .filter(arguments::contains)
                .toList();
        OptionValues own = action.presets()
                .overriddenBy(Arguments.check(
                        arguments.stream().filter(not(declined::contains)).toList(), action.options()));
        if (!chained) {
            return own;
        }
        OptionValues earlier = read(own.get(OPTION)).values();
        OptionValues offered = OptionValues.NONE;
        for (Option<?> option : PASSED_ON) {
            // What was said of a selection holds only for the images that it was on.
            boolean stale = option.equals(Action.SELECTION) && own.has(ReadOptions.FLATS);
            if (!stale && !own.has(option) && !declined.contains(Argument.of(option.key(), DEFAULT))) {
                offered = offered.withText(option, earlier.texts(option));
            }
        }
        OptionValues all = offered.overriddenBy(own);
        OptionValues values = own;
        List<String> keys = new ArrayList<>();
        for (Option<?> option : PASSED_ON) {
            if (offered.has(option) && action.reads(option, all)) {
                values = values.withText(option, offered.texts(option));
                keys.add(option.key());
            }
        }
        return values.withAll(INHERITED, keys);
    }

    /** Whether {@link #resolve} took the option's value from an earlier result. */
    public static boolean isInherited(Option<?> option, OptionValues values) {
        return values.all(INHERITED).contains(option.key());
    }

    /** These values with one that is this stage's own, whatever was inherited. */
    public static <T> OptionValues withOwn(OptionValues values, Option<T> option, T value) {
        return values.with(option, value)
                .withAll(
                        INHERITED,
                        values.all(INHERITED).stream()
                                .filter(not(option.key()::equals))
                                .toList());
    }

    /** The sentence that says what {@link #resolve} took from an earlier result, if it was given one. */
    public static Optional<String> note(OptionValues values) {
        List<String> taken = Stream.concat(
                        INPUTS.stream()
                                .filter(option -> isInherited(option, values))
                                .map(option -> "the " + option.key()),
                        Arguments.of(
                                        values,
                                        SETTINGS.stream()
                                                .filter(option -> isInherited(option, values))
                                                .toList())
                                .stream()
                                .map(argument -> MacroOptions.print(List.of(argument))))
                .toList();
        return taken.isEmpty()
                ? Optional.empty()
                : Optional.of("From " + values.get(OPTION) + ": " + String.join(", ", taken) + ".");
    }

    /** The setting by which a later stage knows what this one was given, from any working folder. */
    public static Setting record(OptionValues values) {
        OptionValues anchored = values;
        for (Option<?> option : PASSED_ON) {
            if (Arguments.isPath(option)) {
                anchored = anchored.withText(
                        option,
                        values.texts(option).stream()
                                .map(EarlierResult::absolute)
                                .toList());
            }
        }
        return new Setting(GIVEN, MacroOptions.print(Arguments.of(anchored, PASSED_ON)));
    }

    /**
     * Refuses a result whose inherited flats or darks are no longer those of the earlier one, as when another image
     * has taken a title.
     */
    public static void checkSameExposures(OptionValues values, Provenance later) {
        // Another way to read the same files gives other fingerprints.
        boolean readAlike = ReadOptions.ALL.stream()
                .allMatch(option ->
                        !values.has(option) || isInherited(option, values) || option.equals(ReadOptions.MASK));
        if (values.has(OPTION) && readAlike) {
            EarlierResult earlier = read(values.get(OPTION));
            earlier.checkSame(ReadOptions.FLATS, values, earlier.provenance.flats(), later.flats());
            earlier.checkSame(ReadOptions.DARKS, values, earlier.provenance.darks(), later.darks());
        }
    }

    private void checkSame(
            Option<?> kind, OptionValues values, List<Provenance.Input> then, List<Provenance.Input> now) {
        Set<String> before = fingerprints(then);
        if (isInherited(kind, values) && !before.contains("") && !before.equals(fingerprints(now))) {
            throw new OptionException(
                    kind,
                    "The " + kind.key() + " that the result " + folder + " names are no longer the exposures that it"
                            + " was made from. To use them as they are now, give --" + kind.name() + ".");
        }
    }

    private static Set<String> fingerprints(List<Provenance.Input> inputs) {
        return inputs.stream().map(Provenance.Input::fingerprint).collect(Collectors.toSet());
    }

    /** Notes the folder of the characterization that was made or opened last, which dialogs offer. */
    public static void remember(Path folder) {
        Prefs.set(LAST, folder.toAbsolutePath().toString());
    }

    static Optional<String> last() {
        return Optional.of(Prefs.get(LAST, "")).filter(Arguments::exists);
    }

    /** The inputs and settings to go on with. */
    OptionValues values() {
        if (provenance.setting("combined").isPresent()) {
            throw new OptionException(
                    OPTION, "The result " + folder + " combines several others. Give one of those to go on from.");
        }
        try {
            return provenance
                    .setting(GIVEN)
                    .map(given -> Arguments.check(MacroOptions.parse(given, name -> Optional.empty()), PASSED_ON))
                    .orElseGet(this::asUsed);
        } catch (InputException e) {
            throw new OptionException(
                    OPTION, "The settings of the result " + folder + " cannot be used. " + e.getMessage(), e);
        }
    }

    /** For a result of the shell or of Java: what it used, less what its fit imposed. */
    private OptionValues asUsed() {
        OptionValues values = OptionValues.NONE
                .withText(ReadOptions.FLATS, sources(provenance.flats()))
                .withText(ReadOptions.DARKS, sources(provenance.darks()));
        Fit fit = provenance.fit().orElse(Fit.RAMP);
        for (Option<?> option : SETTINGS) {
            Optional<String> text = provenance.setting(option.key());
            boolean imposed = (option.equals(AnalysisOptions.MODEL) && fit == Fit.BASIC)
                    || (option.equals(AnalysisOptions.NLPOLY) && fit == Fit.RAMP);
            if (text.isPresent() && !text.equals(option.fallbackText()) && !imposed) {
                String value = Arguments.isPath(option) ? located(text.get()) : text.get();
                values = values.withText(option, option.repeats() ? List.of(value.split(" ", -1)) : List.of(value));
            }
        }
        boolean whole = values.find(AnalysisOptions.ROI)
                .equals(Optional.of(provenance.geometry().whole()));
        return whole ? values.withAll(AnalysisOptions.ROI, List.of()) : values;
    }

    /** The files and images that hold these exposures. A file for each read is found by its folder. */
    private List<String> sources(List<Provenance.Input> inputs) {
        return inputs.stream()
                .map(input -> {
                    String name = located(input.name());
                    Matcher part = PART.matcher(input.name());
                    if (isImage(name) || Arguments.exists(name) || !part.matches()) {
                        return name;
                    }
                    String file = located(part.group(1));
                    return input.name().contains(" (first of ")
                            ? new File(file).getAbsoluteFile().getParent()
                            : file;
                })
                .distinct()
                .toList();
    }

    /** A relative name was typed in a folder that is not recorded. It is most often one above the result. */
    private String located(String name) {
        if (isImage(name) || new File(name).isAbsolute()) {
            return name;
        }
        return Stream.iterate(folder.toFile().getAbsoluteFile(), Objects::nonNull, File::getParentFile)
                .map(above -> new File(above, name).getPath())
                .filter(Arguments::exists)
                .findFirst()
                .orElse(name);
    }

    private static String absolute(String name) {
        if (isImage(name) || name.startsWith("~")) {
            return name;
        }
        return name.startsWith("@") && !Arguments.exists(name)
                ? "@" + absolute(name.substring(1))
                : new File(name).getAbsolutePath();
    }

    private static boolean isImage(String name) {
        return name.startsWith(ForeignOpener.IMAGE_PREFIX);
    }
}
