package org.flatcorr.plugin;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flatcorr.ReleaseOne;
import org.junit.jupiter.api.Test;

/** Macros name a command by its label, and scripts by its class. Both give it the same keys. */
class ReleasedMenuTest {
    @Test
    void everyEntryOfReleaseOneStillHasItsClassAndKeys() throws Exception {
        Map<String, List<String>> released = ReleaseOne.names("menu");
        Map<String, String> classes = Menu.entries();
        ReleaseOne.assertKept("the menu", List.copyOf(released.keySet()), classes.keySet());
        for (Map.Entry<String, List<String>> entry : released.entrySet()) {
            String name = classes.get(entry.getKey());
            JobCommand command = Class.forName("org.flatcorr.plugin." + name)
                    .asSubclass(JobCommand.class)
                    .getConstructor()
                    .newInstance();
            List<String> present = new ArrayList<>(List.of("class:" + name));
            command.action().options().forEach(option -> present.add(option.key()));
            ReleaseOne.assertKept(entry.getKey(), entry.getValue(), present);
        }
    }
}
