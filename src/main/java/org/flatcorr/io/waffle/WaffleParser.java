package org.flatcorr.io.waffle;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.HotPixelOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.base.TextFile;
import org.flatcorr.io.read.find.InputListing;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Fit;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** Turns the lines of a solid-waffle configuration file into options, starting from solid-waffle's defaults. */
final class WaffleParser {
    /** Two letters at least, so that a Windows drive is no key. */
    private static final Pattern KEY = Pattern.compile("([A-Za-z][A-Za-z0-9_]+)(\\s*:|\\s|$)\\s*(.*)");

    private static final Pattern COMMENT = Pattern.compile("(^|\\s)#.*");
    private static final Pattern QUOTED = Pattern.compile("([\"'])(.*)\\1");
    private static final List<String> FORMATS = List.of("1", "2", "3", "4", "5", "6", "7", "1001", "2001", "2002");

    /** No ramp has the frames for a polynomial of a higher order. */
    private static final int MAX_POLYNOMIAL = 1000;

    /** The most that the option takes. The cycles have long converged by then. */
    private static final int MAX_CYCLES = 100;

    private final Path file;
    private final List<String> warnings = new ArrayList<>();
    private final Map<WaffleKey, List<String>> lists = new EnumMap<>(WaffleKey.class);
    private final Map<Quantity, Boolean> tests = new HashMap<>();
    private final List<String> masks = new ArrayList<>();

    /** The visible-light keys that the file has, with their lines. */
    private final Map<WaffleKey, Integer> visible = new LinkedHashMap<>();

    private final Map<WaffleKey, FrameRange> visibleFrames = new EnumMap<>(WaffleKey.class);
    private OptionValues options = OptionValues.NONE
            .with(AnalysisOptions.FIT, Fit.BASIC)
            .with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(32, 32))
            .with(AnalysisOptions.FRAMES, new Frames(3, 11, 13, 21))
            .withText(AnalysisOptions.RESET_FRAME, "1");
    private Optional<WaffleKey> openList = Optional.empty();
    private List<Boolean> fullNl = List.of(false, false, false);
    private String stem = "default_output";
    private int polynomialOrder;
    private boolean logSteps;
    private int lineNumber;

    WaffleParser(Path file) {
        this.file = file;
    }

    WaffleConfig parse() {
        return parse(TextFile.lines(file, "configuration file", warnings::add));
    }

    WaffleConfig parse(List<String> lines) {
        for (String line : lines) {
            lineNumber++;
            try {
                read(COMMENT.matcher(line.replace('\u00a0', ' '))
                        .replaceFirst("")
                        .stripTrailing());
            } catch (IllegalArgumentException e) {
                throw new InputException(
                        place() + " is \"" + line.strip() + "\": " + e.getMessage() + ". Correct that line.", e);
            }
        }
        UnaryOperator<String> locate = setFiles();
        Optional<VisibleRun> visibleRun = visibleRun(locate);
        setModel();
        List<Quantity> slopes = Stream.of(Quantities.SLOPE_2A, Quantities.SLOPE_2B, Quantities.SLOPE_3)
                .filter(slope -> tests.getOrDefault(slope, false))
                .toList();
        options = options.with(AnalysisOptions.TESTS, !slopes.isEmpty()).withText(AnalysisOptions.DROP, masks);
        return new WaffleConfig(
                file, stem, options, polynomialOrder, slopes, logSteps, visibleRun, List.copyOf(warnings));
    }

    private void read(String line) {
        String text = line.strip();
        if (text.isEmpty()) {
            return;
        }
        Matcher matcher = KEY.matcher(text);
        String word = matcher.matches() ? matcher.group(1) : "";
        boolean colon = !word.isEmpty() && matcher.group(2).endsWith(":");
        boolean usual = !word.isEmpty() && line.startsWith(word.toUpperCase(Locale.ROOT));
        Optional<WaffleKey> key =
                WaffleKey.named(word).filter(known -> colon || (usual && known.isSwitch()) || openList.isEmpty());
        if (key.isEmpty() && openList.isPresent() && !(colon && usual)) {
            lists.get(openList.get()).add(unquoted(text));
            return;
        }
        openList = key.filter(WaffleKey::startsList);
        key.filter(WaffleKey::isVisible).ifPresent(known -> visible.put(known, lineNumber));
        if (key.isEmpty()) {
            warn((colon ? "the key " + word : "\"" + text + "\"") + " is not known, and was passed over.");
        } else if (!usual || !(line.startsWith(word + ":") || key.get().isSwitch())) {
            warn("read as " + key.get()
                    + ". solid-waffle passes over a key that is indented, in lower case or not followed by its colon.");
        }
        key.ifPresent(known -> apply(known, matcher.group(3)));
    }

    private void apply(WaffleKey key, String rest) {
        switch (key) {
            case OUTPUT -> stem = checkedStem(unquoted(rest));
            case DETECTOR -> set(AnalysisOptions.NAME, unquoted(rest));
            case LIGHT, DARK, VISLIGHT, VISDARK -> {
                List<String> list = lists.computeIfAbsent(key, unused -> new ArrayList<>());
                Stream.of(unquoted(rest)).filter(name -> !name.isEmpty()).forEach(list::add);
            }
            case FORMAT -> {
                if (!FORMATS.contains(words(key.usage(), rest).get(0))) {
                    warn("the format code is not known. The files' layout is detected, as it always is.");
                }
            }
            case NBIN -> set(AnalysisOptions.GRID, String.join("x", words(key.usage(), rest)));
            case TIME -> set(AnalysisOptions.FRAMES, joined(key, rest));
            case TIMEREF -> set(AnalysisOptions.RESET_FRAME, joined(key, rest));
            case CHAR -> setFit(rest);
            case FULLNL ->
                fullNl = words(key.usage(), rest).stream().map(this::truth).toList();
            case NLPOLY -> setPolynomial(words(key.usage(), rest));
            case TIME2A -> setTest(Quantities.SLOPE_2A, AnalysisOptions.TEST_2A, joined(key, rest));
            case TIME2B -> setTest(Quantities.SLOPE_2B, AnalysisOptions.TEST_2B, joined(key, rest));
            case TIME3 -> setTest(Quantities.SLOPE_3, AnalysisOptions.TEST_3, joined(key, rest));
            case REF -> options = options.with(AnalysisOptions.NO_REFERENCE, isSwitch(key, rest));
            case SPREAD -> set(MaskOptions.SPREAD, joined(key, rest));
            case QUANTILE -> set(AnalysisOptions.QUANTILE, joined(key, rest));
            case EPSILON -> set(AnalysisOptions.EPSILON, joined(key, rest));
            case IPCSUB -> options = options.with(AnalysisOptions.IPCSUB, truth(joined(key, rest)));
            case MASK -> masks.add(checked(AnalysisOptions.DROP, joined(key, rest)));
            case HOTPIX -> {
                if (rest.equalsIgnoreCase("LOGTSPACE")) {
                    logSteps = true;
                } else if (!rest.equalsIgnoreCase("SLIDEMED")) {
                    set(HotPixelOptions.CUTS, joined(key, rest));
                }
            }
            case HOTREF -> isSwitch(key, rest);
            case VISTIME -> {
                int[] values = Syntax.parseIntegers(joined(key, rest));
                visibleFrames.put(key, FrameRange.SYNTAX.parser().apply(Text.list(values[0], values[1])));
            }
            case VISBFETIME -> {
                Frames frames = Frames.SYNTAX.parser().apply(joined(key, rest));
                visibleFrames.put(key, FrameRange.SYNTAX.parser().apply(Text.list(frames.first(), frames.last())));
            }
            case COLOR, NARROWFIG, VISMEDCORR, COPYIRBFE -> {
                // The first two change only solid-waffle's figures. The ramp fit always does what VISMEDCORR asks, and
                // COPYIRBFE has no values.
            }
        }
    }

    private void setFit(String rest) {
        if (rest.toLowerCase(Locale.ROOT).startsWith("advanced")) {
            List<String> words = words("Advanced short long cycles none|bfe|nlipc", rest);
            int cycles = Syntax.parseInteger(words.get(3), 0, Integer.MAX_VALUE);
            if (cycles == 0) {
                // The cycles start from the basic characterization, so without any solid-waffle reports that.
                options = options.with(AnalysisOptions.FIT, Fit.BASIC);
                warn("with 0 cycles the result is the basic characterization's, as in solid-waffle.");
                return;
            }
            set(AnalysisOptions.FIT, words.get(0));
            set(AnalysisOptions.MU_PRIME, words.get(1));
            set(AnalysisOptions.MU, words.get(2));
            options = options.with(AnalysisOptions.CYCLES, Math.min(cycles, MAX_CYCLES));
            set(AnalysisOptions.IPNL, words.get(4));
        } else if (words(WaffleKey.CHAR.usage(), rest).get(0).equalsIgnoreCase("basic")) {
            options = options.with(AnalysisOptions.FIT, Fit.BASIC);
        } else {
            throw new IllegalArgumentException("expected Basic or Advanced");
        }
    }

    /** Order 0 is how solid-waffle is told to fit none. The straight line of order 1 is drawn from the mean ramps. */
    private void setPolynomial(List<String> words) {
        polynomialOrder = Syntax.parseInteger(words.get(0), 0, MAX_POLYNOMIAL);
        int fitted = Math.max(2, Math.min(polynomialOrder, Quantities.MAX_ORDER));
        if (polynomialOrder == 0) {
            options = options.withText(AnalysisOptions.NLPOLY, List.of());
        } else {
            set(AnalysisOptions.NLPOLY, fitted + "," + words.get(1) + "," + words.get(2));
        }
        if (polynomialOrder > fitted) {
            warn("the polynomial was fitted to order " + fitted
                    + ", the highest that FlatCorr has. Its further columns are 0.");
        }
    }

    private void setTest(Quantity slope, Option<Frames> option, String values) {
        Frames frames = option.syntax().parser().apply(values);
        boolean spans = frames.d() > frames.c();
        tests.put(slope, spans);
        options = options.withAll(option, spans ? List.of(frames) : List.of());
        if (!spans) {
            warn("the last frame is not past the third, so this test has no slope and was not run.");
        }
    }

    private void setModel() {
        boolean basic = options.get(AnalysisOptions.FIT) == Fit.BASIC;
        boolean allOrder = !basic && (fullNl.get(0) || fullNl.get(1));
        if (fullNl.contains(true) && !allOrder) {
            warnings.add(
                    file
                            + ": FULLNL had no effect. It needs CHAR: Advanced with cycles, and True as its first or second value.");
        } else if (!fullNl.get(0).equals(fullNl.get(1))) {
            warnings.add(file
                    + ": FULLNL asks for the all-order model for only one of gain and kernel. It was used for both.");
        }
        if (allOrder && fullNl.get(2) && polynomialOrder == 1) {
            warnings.add(file + ": FULLNL asks for the NLPOLY curve, which is a straight line. The gain and the kernel"
                    + " were corrected with a parabola.");
        }
        if (allOrder && fullNl.get(2) && !options.has(AnalysisOptions.NLPOLY)) {
            throw new InputException(
                    file
                            + ": the third value of FULLNL asks for the NLPOLY curve, but there is none. Add an NLPOLY line, or make that value False.");
        }
        options = options.with(AnalysisOptions.MODEL, allOrder ? Order.ALL_ORDER : Order.LEADING)
                .with(
                        AnalysisOptions.CURVE,
                        allOrder && fullNl.get(2) ? AnalysisOptions.Curve.NLPOLY : AnalysisOptions.Curve.QUADRATIC);
    }

    /** Names are from the working folder, as in solid-waffle; if none is found there, from the file's own folder. Returns that rule. */
    private UnaryOperator<String> setFiles() {
        List<String> flats = lists.getOrDefault(WaffleKey.LIGHT, List.of());
        List<String> darks = lists.getOrDefault(WaffleKey.DARK, List.of());
        if (flats.isEmpty()) {
            throw new InputException(
                    file
                            + " names no flats. A solid-waffle configuration has the line LIGHT: and then a file on each line.");
        }
        List<String> relative = Stream.concat(flats.stream(), darks.stream())
                .filter(name -> !InputListing.beside(file, name).equals(name))
                .toList();
        boolean moved = relative.stream().noneMatch(InputListing::exists)
                && relative.stream().anyMatch(name -> InputListing.exists(InputListing.beside(file, name)));
        UnaryOperator<String> locate = name -> moved ? InputListing.beside(file, name) : name;
        options = options.withAll(ReadOptions.FLATS, flats.stream().map(locate).toList())
                .withAll(ReadOptions.DARKS, darks.stream().map(locate).toList());
        return locate;
    }

    /** One file may serve the infrared run on a machine that lacks the visible flats, so their absence only warns. */
    private Optional<VisibleRun> visibleRun(UnaryOperator<String> locate) {
        Function<WaffleKey, List<String>> files =
                key -> lists.getOrDefault(key, List.of()).stream().map(locate).toList();
        List<String> flats = files.apply(WaffleKey.VISLIGHT);
        if (flats.stream().noneMatch(InputListing::exists)) {
            if (!visible.isEmpty()) {
                warnings.add("The visible-light part of " + file + " ("
                        + visible.entrySet().stream()
                                .map(key -> key.getKey() + " on line " + key.getValue())
                                .collect(Collectors.joining(", "))
                        + ") was not run: "
                        + (flats.isEmpty()
                                ? "VISLIGHT names no flats."
                                : "none of its flats, such as " + flats.get(0) + ", is there."));
            }
            return Optional.empty();
        }
        boolean copies = visible.containsKey(WaffleKey.COPYIRBFE);
        // Without VISTIME the data choose the range. VISBFETIME widens it, if the kernel is wanted of these flats.
        Optional<FrameRange> range = Optional.ofNullable(visibleFrames.get(WaffleKey.VISTIME))
                .map(own -> copies ? own : own.union(visibleFrames.getOrDefault(WaffleKey.VISBFETIME, own)));
        List<String> darks = files.apply(WaffleKey.VISDARK);
        return Optional.of(new VisibleRun(
                OptionValues.NONE
                        .withAll(ReadOptions.FLATS, flats)
                        .withAll(ReadOptions.DARKS, darks.isEmpty() ? options.all(ReadOptions.DARKS) : darks)
                        .withAll(AnalysisOptions.RANGE, range.stream().toList()),
                copies));
    }

    private void set(Option<?> option, String value) {
        options = options.withText(option, checked(option, value));
    }

    private static String checked(Option<?> option, String value) {
        Objects.requireNonNull(option.syntax().parser().apply(value));
        return value;
    }

    private static String checkedStem(String stem) {
        if (stem.isEmpty() || Path.of(stem + "_").getFileName() == null) {
            throw new IllegalArgumentException("expected the stem of the output files' names");
        }
        return stem;
    }

    private String joined(WaffleKey key, String rest) {
        return String.join(",", words(key.usage(), rest));
    }

    /** As many words as {@code usage} has. */
    private List<String> words(String usage, String rest) {
        int count = usage.split(" ", -1).length;
        List<String> words = rest.isEmpty() ? List.of() : List.of(rest.split("\\s+", -1));
        if (words.size() < count || words.stream().limit(count).anyMatch(word -> word.contains(","))) {
            throw new IllegalArgumentException("expected " + usage
                    + (rest.contains(",") ? ", with spaces between values and a decimal point" : ""));
        }
        if (words.size() > count) {
            warn("\"" + String.join(" ", words.subList(count, words.size()))
                    + "\" follows the values, and was passed over.");
        }
        return words.subList(0, count);
    }

    private boolean isSwitch(WaffleKey key, String rest) {
        boolean known = words(key.usage(), rest).get(0).equalsIgnoreCase(key.usage());
        if (!known) {
            warn(key + " takes only " + key.usage() + ", so the line was passed over.");
        }
        return known;
    }

    private boolean truth(String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        if (!List.of("true", "yes", "false", "no").contains(lower)) {
            warn("\"" + word + "\" is neither True nor False. It was taken for False, as solid-waffle does.");
        }
        return lower.equals("true") || lower.equals("yes");
    }

    private static String unquoted(String text) {
        Matcher matcher = QUOTED.matcher(text);
        return matcher.matches() ? matcher.group(2) : text;
    }

    private void warn(String message) {
        warnings.add(place() + ": " + message);
    }

    private String place() {
        return file + ", line " + lineNumber;
    }
}
