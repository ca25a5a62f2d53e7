package org.flatcorr.io.calibration;

import java.util.ArrayList;
import java.util.Optional;
import java.util.function.Function;
import org.flatcorr.base.InputException;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;

/** The primary header of a calibration file: the keywords that JWST requires, those of the flats' instrument and subarray, and the user's own on top. */
public final class ReferenceHeader {
    /** A keyword that the user sets, with its value as typed, any quotes included. */
    public record Card(String key, String value) {}

    public static final Syntax<Card> SYNTAX =
            Syntax.of("KEY=VALUE", ReferenceHeader::parse, card -> card.key() + "=" + card.value());

    private static final Pattern OURS = Pattern.compile("SIMPLE|BITPIX|NAXIS\\d*|EXTEND|XTENSION|[PG]COUNT|GROUPS|END"
            + "|BZERO|BSCALE|BLANK|BUNIT|EXTNAME|CONTINUE|COMMENT|HISTORY|CHECKSUM|DATASUM|DATAMODL|REFTYPE|FILENAME");
    private static final Pattern QUOTED = Pattern.compile("'[^']*'|\"[^\"]*\"");

    /** Without leading zeros, and short enough for a reader that holds every number in a double. */
    private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,14}");

    private static final Pattern REAL = Pattern.compile("-?\\d+\\.\\d+(E-?\\d{1,2})?");
    private static final String UNKNOWN = "N/A";

    /** The side of JWST's whole near-infrared arrays. */
    private static final int JWST_SIDE = 2048;

    /** The names that the schema of JWST's reference files allows. */
    private static final Pattern JWST_DETECTOR =
            Pattern.compile("NRC[AB]([1-4]|LONG)|NRS[12]|NIS|GUIDER[12]|MIR(IMAGE|IFULONG|IFUSHORT)|ANY|MULTIPLE|N/A");

    private final Result result;
    private final List<Card> given;

    ReferenceHeader(Result result, List<Card> given) {
        this.result = result;
        this.given = given;
    }

    FitsCards cards(String file, String model, String type, String description) {
        Provenance provenance = result.provenance();
        String creator = "FlatCorr " + provenance.programVersion();
        Map<String, String> values = new LinkedHashMap<>();
        values.put(
                "DATE",
                DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT)
                        .format(LocalDateTime.now(ZoneOffset.UTC)));
        values.put("FILENAME", file);
        values.put("DATAMODL", model);
        values.put("REFTYPE", type);
        values.put("DESCRIP", description);
        values.put("AUTHOR", creator);
        values.put("CREATOR", creator);
        values.put("TELESCOP", provenance.keyword("TELESCOP").orElse(UNKNOWN));
        values.put("INSTRUME", provenance.keyword("INSTRUME").orElse(UNKNOWN));
        values.put("DETECTOR", detector(provenance));
        values.put("PEDIGREE", "GROUND");
        values.put("USEAFTER", "1900-01-01T00:00:00");
        Geometry geometry = provenance.geometry();
        boolean full = geometry.width() == JWST_SIDE && geometry.height() == JWST_SIDE;
        values.put("SUBARRAY", provenance.keyword("SUBARRAY").orElse(full ? "FULL" : "GENERIC"));
        Set<String> alwaysText = Set.copyOf(values.keySet());
        values.put("SUBSTRT1", provenance.keyword("SUBSTRT1").orElse("1"));
        values.put("SUBSTRT2", provenance.keyword("SUBSTRT2").orElse("1"));
        values.put("SUBSIZE1", Integer.toString(geometry.width()));
        values.put("SUBSIZE2", Integer.toString(geometry.height()));
        for (String key : List.of("FASTAXIS", "SLOWAXIS")) {
            provenance.keyword(key).ifPresent(axis -> values.put(key, axis));
        }
        given.forEach(card -> values.put(card.key(), card.value()));
        FitsCards cards = new FitsCards();
        values.forEach((key, value) -> {
            if (!alwaysText.contains(key) && INTEGER.matcher(value).matches()) {
                cards.integer(key, Long.parseLong(value), "");
            } else if (!alwaysText.contains(key) && survivesAsReal(value)) {
                cards.real(key, Double.parseDouble(value), "");
            } else {
                cards.text(key, unquoted(value), "");
            }
        });
        history().forEach(cards::history);
        return cards;
    }

    /** How the result was made, and its warnings. */
    List<String> history() {
        Provenance provenance = result.provenance();
        String making = Text.format(
                "Measured by the %s fit (%s model) of %d flats and %d darks, in %dx%d super-pixels."
                        + " Images and kernels are oriented as those files are.",
                provenance.setting("fit").orElse("unknown"),
                provenance.setting("model").orElse("unknown"),
                provenance.flats().size(),
                provenance.darks().size(),
                result.grid().columns(),
                result.grid().rows());
        return Stream.concat(Stream.of(making), result.warnings().stream().map(warning -> "Warning: " + warning))
                .toList();
    }

    /** The user's keywords, as typed. */
    List<String> allGiven() {
        return given.stream().map(SYNTAX.printer()).toList();
    }

    /** The user's last value for a keyword, without quotes. */
    Optional<String> given(String key) {
        return given.stream()
                .filter(card -> card.key().equals(key))
                .map(card -> unquoted(card.value()))
                .reduce((earlier, later) -> later);
    }

    /** Refuses keywords that contradict the images. */
    void checkSize() {
        Geometry geometry = result.provenance().geometry();
        List<Integer> sides = List.of(geometry.width(), geometry.height());
        for (int axis = 1; axis <= sides.size(); axis++) {
            String side = sides.get(axis - 1).toString();
            if (!given("SUBSIZE" + axis).orElse(side).equals(side)) {
                throw new InputException(Text.format(
                        "Option header sets SUBSIZE%d to %s, but the result is of %dx%d pixels. Leave the keyword out.",
                        axis, given("SUBSIZE" + axis).orElseThrow(), geometry.width(), geometry.height()));
            }
        }
    }

    /** What would keep JWST's pipeline from using the files, if they are meant for it. */
    List<String> jwstWarnings() {
        Provenance provenance = result.provenance();
        Function<String, Optional<String>> value = key -> given(key).or(() -> provenance.keyword(key));
        if (value.apply("TELESCOP").filter("JWST"::equalsIgnoreCase).isEmpty()) {
            return List.of();
        }
        List<String> warnings = new ArrayList<>();
        Geometry geometry = provenance.geometry();
        boolean placed = Stream.of("SUBSTRT1", "SUBSTRT2").map(value).allMatch(Optional::isPresent);
        if (!placed && Math.min(geometry.width(), geometry.height()) < JWST_SIDE) {
            warnings.add("The result does not say where its pixels lie on the detector, so the files put them at its"
                    + " corner. Give their place with --header SUBSTRT1=COLUMN SUBSTRT2=ROW, counted from 1.");
        }
        String detector = given("DETECTOR").orElseGet(() -> detector(provenance));
        if (!JWST_DETECTOR.matcher(detector).matches()) {
            warnings.add("JWST's pipeline knows no detector " + detector
                    + ". Give one of its names, as in --header INSTRUME=NIRCAM DETECTOR=NRCA1.");
        }
        return warnings;
    }

    /** The user's name for the detector comes first, but JWST's pipeline takes only its own names. */
    private static String detector(Provenance provenance) {
        boolean jwst =
                provenance.keyword("TELESCOP").filter("JWST"::equalsIgnoreCase).isPresent();
        String named = provenance.detector().isBlank() ? UNKNOWN : provenance.detector();
        return jwst || provenance.detector().isBlank()
                ? provenance.keyword("DETECTOR").orElse(named)
                : named;
    }

    /**
     * Whether the number that {@code value} spells is written just so, in plain or scientific notation. 10.737 and
     * 1.5E-5 are. A version 1.10 or a lot 12E3 is not, and a reader could not get it back from the number.
     */
    private static boolean survivesAsReal(String value) {
        if (!REAL.matcher(value).matches()) {
            return false;
        }
        double number = Double.parseDouble(value);
        if (!Double.isFinite(number)) {
            return false;
        }
        BigDecimal shortest = BigDecimal.valueOf(number).stripTrailingZeros();
        return value.equals(Double.toString(number))
                || value.equals(shortest.setScale(Math.max(1, shortest.scale())).toPlainString());
    }

    private static String unquoted(String value) {
        return QUOTED.matcher(value).matches() ? value.substring(1, value.length() - 1) : value;
    }

    private static Card parse(String text) {
        String[] parts = text.split("=", 2);
        String key = parts[0].strip().toUpperCase(Locale.ROOT);
        if (parts.length < 2 || !key.matches("[A-Z0-9_-]{1,8}")) {
            throw new IllegalArgumentException("expected KEY=VALUE, with a FITS keyword of up to 8 characters");
        }
        if (OURS.matcher(key).matches()) {
            throw new IllegalArgumentException(key + " describes the file's structure, and cannot be set");
        }
        return new Card(key, parts[1].strip());
    }
}
