package org.flatcorr.plugin.dialog;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.job.command.CorrectJob;
import org.flatcorr.job.command.CorrelateJob;
import org.flatcorr.job.command.ExportJob;
import org.flatcorr.job.command.SimulateJob;
import org.flatcorr.job.lab.DiffusionJob;
import org.flatcorr.job.lab.LinearityJob;
import org.flatcorr.job.lab.NoiseJob;
import org.flatcorr.job.lab.SinglePixelResetJob;
import org.flatcorr.option.Option;

/**
 * What dialogs call an option, from {@code labels.txt}. An option that is not there is labelled with the words of its
 * name, and comes under the first heading.
 *
 * @param group the heading that it comes under in "More options"
 * @param choices the words for each of its choices that has any
 */
record OptionWords(String group, String label, Map<String, String> choices) {
    private static final String UNLISTED = "Measurement";

    /** In the order of the file. Two jobs may have an option each under one key, so the key alone does not do. */
    private static final Map<Option<?>, OptionWords> LISTED = read();

    static OptionWords of(Option<?> option) {
        String name = option.name().replace('-', ' ');
        String label = name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
        return LISTED.getOrDefault(option, new OptionWords(UNLISTED, label, Map.of()));
    }

    /** Every option that the file has. */
    static Set<Option<?>> listed() {
        return LISTED.keySet();
    }

    /** The options by heading, in the order of the file. */
    static Map<String, List<Option<?>>> grouped(List<Option<?>> options) {
        return Stream.concat(
                        options.stream().filter(option -> !LISTED.containsKey(option)),
                        LISTED.keySet().stream().filter(options::contains))
                .collect(Collectors.groupingBy(option -> of(option).group(), LinkedHashMap::new, Collectors.toList()));
    }

    /** The words for one of the option's values. */
    String choice(String value) {
        return choices.getOrDefault(value, value);
    }

    private static Map<Option<?>, OptionWords> read() {
        Map<String, List<Option<?>>> owners =
                new HashMap<>(Map.of("fiji", List.of(Action.SELECTION, EarlierResult.OPTION)));
        Stream.of(
                        new CharacterizeJob(),
                        new CorrelateJob(),
                        new SimulateJob(),
                        new ExportJob(),
                        new CorrectJob(),
                        new DiffusionJob(),
                        new SinglePixelResetJob(),
                        new NoiseJob(),
                        new LinearityJob())
                .forEach(job -> owners.put(job.name(), job.options()));
        Map<Option<?>, OptionWords> listed = new LinkedHashMap<>();
        String group = "";
        for (String line :
                Resource.text(OptionWords.class, "labels.txt").lines().toList()) {
            if (line.startsWith("[")) {
                group = line.substring(1, line.length() - 1);
            } else if (!line.isBlank() && !line.startsWith("#")) {
                String[] cells = line.split(" \\| ", -1);
                String[] ownerAndKey = cells[0].split(" ", 2);
                Option<?> option = owners.getOrDefault(ownerAndKey[0], List.of()).stream()
                        .filter(candidate -> candidate.key().equals(ownerAndKey[1]))
                        .findFirst()
                        .orElseThrow(() -> new IllegalStateException("labels.txt names no option: " + cells[0]));
                Map<String, String> choices = Arrays.stream(cells, 2, cells.length)
                        .map(cell -> cell.split(": ", 2))
                        .collect(Collectors.toMap(choice -> choice[0], choice -> choice[1]));
                listed.put(option, new OptionWords(group, cells[1], choices));
            }
        }
        return Collections.unmodifiableMap(listed);
    }
}
