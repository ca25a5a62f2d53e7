package org.flatcorr.io.calibration;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;

/** The metadata that rad's schemas require of a Roman reference file, from the result and the user's keywords. */
final class RomanMeta {
    /** What the schemas allow for an unknown detector or filter. */
    private static final String UNKNOWN = "NOT_CONFIGURED";

    private static final Pattern DETECTOR = Pattern.compile("(?i)(?:WFI|SCA)[ _-]?0?([1-9]|1[0-8])");
    private static final Pattern ELEMENT =
            Pattern.compile("F(062|087|106|129|146|158|184|213)|GRISM|PRISM|DARK|" + UNKNOWN);

    /** Before any data of these detectors, and late enough for UTC to be defined. */
    private static final String ALWAYS = "2000-01-01T00:00:00";

    private static final int SIDE = 4096;
    private static final int BORDER = 4;

    private final Result result;
    private final ReferenceHeader header;
    private final String detector;
    private final String element;
    private final String useAfter;

    /** Throws an {@link InputException} if a keyword has a value that the schemas refuse. */
    RomanMeta(Result result, ReferenceHeader header) {
        this.result = result;
        this.header = header;
        Provenance provenance = result.provenance();
        detector = header.given("DETECTOR")
                .map(name -> name.equals(UNKNOWN)
                        ? name
                        : detector(name).orElseThrow(() -> refusal("DETECTOR", name, "one of WFI01 to WFI18")))
                .or(() -> provenance.keyword("DETECTOR").flatMap(RomanMeta::detector))
                .or(() -> detector(provenance.detector()))
                .orElse(UNKNOWN);
        element = header.given("FILTER").orElse(UNKNOWN);
        if (!ELEMENT.matcher(element).matches()) {
            throw refusal("FILTER", element, "an optical element of WFI, such as F158");
        }
        useAfter = time(header.given("USEAFTER").orElse(ALWAYS));
    }

    /** What would keep Roman's programs from using the files. */
    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (detector.equals(UNKNOWN) && header.given("DETECTOR").isEmpty()) {
            warnings.add("The result does not name one of Roman's detectors, so the files say " + UNKNOWN
                    + ". Name it as in --header DETECTOR=WFI07.");
        }
        Geometry geometry = result.provenance().geometry();
        if (!geometry.active().equals(new Region(BORDER, BORDER, SIDE - 2 * BORDER, SIDE - 2 * BORDER))) {
            warnings.add(Text.format(
                    "The files are of the result's %dx%d pixels. Roman's programs expect 4096x4096, with a border of 4"
                            + " reference pixels, and cut no subarray from a reference file.",
                    geometry.width(), geometry.height()));
        }
        return warnings;
    }

    /** {@code roman.meta} of one file. */
    Map<String, Object> meta(String type, String description) {
        Map<String, Object> instrument = new LinkedHashMap<>();
        instrument.put("name", "WFI");
        instrument.put("detector", detector);
        if (type.equals("IPC")) {
            instrument.put("optical_element", element);
        }
        Map<String, Object> meta = new LinkedHashMap<>();
        meta.put("reftype", type);
        meta.put("description", header.given("DESCRIP").orElse(description));
        meta.put("author", header.given("AUTHOR").orElse("FlatCorr " + Version.NUMBER));
        meta.put("origin", header.given("ORIGIN").orElse("FlatCorr"));
        meta.put("pedigree", header.given("PEDIGREE").orElse("GROUND"));
        meta.put("useafter", new AsdfWriter.Tagged(AsdfWriter.STANDARD + "time/time-1.2.0", useAfter));
        meta.put("telescope", "ROMAN");
        meta.put("instrument", instrument);
        return meta;
    }

    /** What every file says of its making, beside the members that the schemas know. */
    Map<String, Object> notes() {
        Map<String, Object> notes = new LinkedHashMap<>();
        notes.put("history", header.history());
        notes.put("header", header.allGiven());
        return notes;
    }

    private static Optional<String> detector(String name) {
        Matcher matcher = DETECTOR.matcher(name.strip());
        return matcher.matches()
                ? Optional.of(Text.format("WFI%02d", Integer.parseInt(matcher.group(1))))
                : Optional.empty();
    }

    private static String time(String text) {
        try {
            return DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT)
                    .format(text.contains("T") ? LocalDateTime.parse(text) : LocalDate.parse(text).atStartOfDay());
        } catch (DateTimeParseException e) {
            throw refusal("USEAFTER", text, "a time such as 2026-01-01T00:00:00");
        }
    }

    private static InputException refusal(String key, String value, String expected) {
        return new InputException(
                "Option header sets " + key + " to " + value + ", which Roman's files cannot hold. Give " + expected + ".");
    }
}
