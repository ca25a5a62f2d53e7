package org.flatcorr.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Fingerprint;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;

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
     */
    public record Input(String name, String layout, int frames, Polarity polarity, String fingerprint) {
        public Input(String name, String layout, int frames, Polarity polarity) {
            this(name, layout, frames, polarity, "");
        }

        public static Input of(Ramp ramp) {
            return new Input(ramp.name(), ramp.layout(), ramp.frames(), ramp.polarity(), Fingerprint.of(ramp));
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
}
