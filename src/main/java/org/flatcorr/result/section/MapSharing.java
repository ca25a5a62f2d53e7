package org.flatcorr.result.section;

import org.flatcorr.result.quantity.Quantity;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/** Which parameters the ramp fit's maps share between super-pixels, and the tests that decided it. */
public record MapSharing(List<Tested> entries) implements Section {
    /**
     * One parameter.
     *
     * @param sigmas the strongest sign that it varies over the detector, in standard deviations
     * @param sharedOver the groups of super-pixels that share it, in words; empty if each has its own
     */
    public record Tested(String key, double sigmas, Optional<String> sharedOver) {}

    /** The words for a parameter that all super-pixels share. */
    public static final String WHOLE = "the detector";

    /** The parts of a combination may have shared different things, and their own results say what. */
    public static final SectionKind<MapSharing> KIND = new SectionKind<>(
            MapSharing.class, "map_sharing", List.of(), MapSharing::load, (combined, parts) -> combined);

    @Override
    public SectionKind<MapSharing> kind() {
        return KIND;
    }

    /**
     * Whether a map's noise may be alike within blocks or channels, since it was made with a parameter that those share.
     * A shared parameter's own map never is.
     */
    public boolean sharesInGroups(Quantity quantity) {
        List<Tested> shared =
                entries.stream().filter(entry -> entry.sharedOver.isPresent()).toList();
        return shared.stream().noneMatch(entry -> entry.key.equals(quantity.key()))
                && shared.stream().anyMatch(entry -> !entry.sharedOver.get().equals(WHOLE));
    }

    @Override
    public List<String> remarks() {
        Map<Optional<String>, String> keys = entries.stream()
                .collect(Collectors.groupingBy(
                        Tested::sharedOver,
                        LinkedHashMap::new,
                        Collectors.mapping(Tested::key, Collectors.joining(", "))));
        return keys.entrySet().stream()
                .map(group -> group.getKey()
                                .map(groups -> "Shared over " + groups + " in making the other maps: ")
                                .orElse("Varying between super-pixels, and so not shared: ")
                        + group.getValue())
                .toList();
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("What the maps share")
                .note("A parameter that does not vary measurably is held at its mean while the others are mapped, which"
                        + " makes those maps less noisy. Its own map still shows each super-pixel's own value.")
                .table(
                        List.of("Parameter", "Sign of variation", "Shared over"),
                        entries.stream()
                                .map(entry -> List.of(
                                        entry.key,
                                        Text.format("%.1f σ", entry.sigmas),
                                        entry.sharedOver.orElse("not shared")))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "parameters",
                entries,
                entry -> json.text("key", entry.key)
                        .number("variation_sigma", entry.sigmas)
                        .text("shared_over", entry.sharedOver.orElse(null)));
    }

    private static MapSharing load(SectionInput in) {
        return new MapSharing(in.json()
                .list(
                        "parameters",
                        entry -> new Tested(
                                entry.text("key"),
                                entry.number("variation_sigma"),
                                entry.find("shared_over").map(JsonNode::text))));
    }
}
