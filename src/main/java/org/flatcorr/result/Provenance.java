package org.flatcorr.result;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Fingerprint;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.quantity.Study;

/**
 * Where a result came from.
 *
 * @param detector the user's name for the detector; may be empty
 * @param settings every setting as used, with the program's own choices filled in
 */
public record Provenance(
        String programVersion,
        String detector,
        List<Input> flats,
        List<Input> darks,
        Geometry geometry,
        List<Setting> settings) {
    /**
     * One exposure that was read.
     *
     * @param fingerprint the same for every copy of the exposure; empty if it is not known
     * @param keywords those of its header that name the instrument and place the array on its detector
     */
    public record Input(
            String name,
            String layout,
            int frames,
            Polarity polarity,
            String fingerprint,
            Map<String, String> keywords) {
        public Input {
            keywords = Map.copyOf(keywords);
        }

        public Input(String name, String layout, int frames, Polarity polarity, String fingerprint) {
            this(name, layout, frames, polarity, fingerprint, Map.of());
        }

        public Input(String name, String layout, int frames, Polarity polarity) {
            this(name, layout, frames, polarity, "");
        }

        /** What is the same for two inputs only if they are one exposure. */
        public String identity() {
            return fingerprint.isEmpty() ? name : fingerprint;
        }

        public static Input of(Ramp ramp) {
            return new Input(
                    ramp.name(),
                    ramp.layout(),
                    ramp.frames(),
                    ramp.polarity(),
                    Fingerprint.of(ramp),
                    ramp.stated().keywords());
        }
    }

    /** This provenance with one setting added or replaced. */
    public Provenance with(Setting setting) {
        Stream<Setting> others = settings.stream().filter(other -> !other.key().equals(setting.key()));
        return new Provenance(
                programVersion,
                detector,
                flats,
                darks,
                geometry,
                Stream.concat(others, Stream.of(setting)).toList());
    }

    public Optional<String> setting(String key) {
        return settings.stream()
                .filter(setting -> setting.key().equals(key))
                .map(Setting::value)
                .findFirst();
    }

    /** The value of one of the flats' {@link Input#keywords}, unless those that have it disagree. */
    public Optional<String> keyword(String key) {
        List<String> values = flats.stream()
                .flatMap(flat -> Stream.ofNullable(flat.keywords().get(key)))
                .distinct()
                .toList();
        return values.size() == 1 ? Optional.of(values.get(0)) : Optional.empty();
    }

    /** The command that made the result. */
    public Study study() {
        return choice(Study.KEY, Study.class).orElse(Study.CHARACTERIZE);
    }

    /** The fit that made the result. */
    public Optional<Fit> fit() {
        return choice("fit", Fit.class);
    }

    /** The order of the theory that it used. */
    public Optional<Order> model() {
        return choice("model", Order.class);
    }

    /** What the advanced fit put the kernel down to. */
    public Optional<Mechanism> mechanism() {
        return choice("ipnl", Mechanism.class);
    }

    private <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> setting(key).equals(Optional.of(Syntax.word(constant))))
                .findFirst();
    }
}
