package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.flatcorr.option.Option;
import org.flatcorr.plugin.dialog.Action;
import org.junit.jupiter.api.Test;
import org.scijava.command.CommandInfo;
import org.scijava.module.ModuleItem;

/** SciJava hands a script's inputs only to fields, so each command must have one for each option. */
class CommandKeysTest {
    static void assertComplete(JobCommand command) {
        Set<String> inputs = new TreeSet<>();
        for (ModuleItem<?> input : new CommandInfo(command.getClass()).inputs()) {
            if (input.getType() == Object.class) {
                inputs.add(input.getName());
            }
        }
        Action<?> action = command.action();
        assertEquals(
                action.options().stream().map(Option::key).collect(Collectors.toCollection(TreeSet::new)),
                inputs,
                "the @Parameter fields of " + command.getClass());
        action.fields().forEach(field -> assertTrue(action.options().contains(field.option()), field.label()));
    }

    @Test
    void everyOptionIsAnInputOfItsCommand() throws Exception {
        for (String name : Menu.entries().values()) {
            assertComplete(Class.forName("org.flatcorr.plugin." + name)
                    .asSubclass(JobCommand.class)
                    .getConstructor()
                    .newInstance());
        }
    }
}
