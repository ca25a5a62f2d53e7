package org.flatcorr.result.section;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * What was taken out of the ramps besides the level of the reference pixels beside each tile. All values are in DN, and
 * 0 if nothing stood out from the noise.
 *
 * @param channelDrift the largest change of one output channel's bias against the others, in any exposure
 * @param oddDrift the same for a channel's odd columns against its even ones
 * @param settling the mean rise of the pixels over the frames used, as the darks show it
 */
public record BiasSummary(double channelDrift, double oddDrift, double settling) implements Section {
    /** The parts of a combination say what was taken out of each. */
    public static final SectionKind<BiasSummary> KIND =
            new SectionKind<>(BiasSummary.class, "bias", List.of(), BiasSummary::load, (combined, parts) -> combined);

    @Override
    public SectionKind<BiasSummary> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        List<String> parts = new ArrayList<>();
        if (channelDrift != 0) {
            parts.add(Text.format("drift between the channels, up to %.2f DN", channelDrift));
        }
        if (oddDrift != 0) {
            parts.add(Text.format("drift between odd and even columns, up to %.2f DN", oddDrift));
        }
        if (settling != 0) {
            parts.add(Text.format("settling after the reset that the darks show, %.2f DN", settling));
        }
        return parts.isEmpty() ? List.of() : List.of("Taken out with the bias: " + String.join("; ", parts));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .number("channel_drift", channelDrift)
                .number("odd_drift", oddDrift)
                .number("settling", settling);
    }

    private static BiasSummary load(SectionInput in) {
        JsonNode json = in.json();
        return new BiasSummary(json.number("channel_drift"), json.number("odd_drift"), json.number("settling"));
    }
}
