package org.flatcorr.plugin;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.flatcorr.base.InputException;
import org.scijava.Context;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;

/** Runs a command as SciJava's {@code CommandService} does, but without a plugin index. */
final class Script {
    private Script() {}

    /** The outputs by name, with the Log as {@code log}, for inputs that are keys and values in turn. */
    static Map<String, Object> run(JobCommand command, Object... inputs) {
        PrintStream console = System.out;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setOut(new PrintStream(log, true, StandardCharsets.UTF_8));
        try (Context context = new Context(true)) {
            context.inject(command);
            CommandModule module = new CommandModule(new CommandInfo(command.getClass()), command);
            for (int i = 0; i < inputs.length; i += 2) {
                module.setInput((String) inputs[i], inputs[i + 1]);
            }
            command.run();
            Map<String, Object> outputs = new HashMap<>(module.getOutputs());
            outputs.put("log", log.toString(StandardCharsets.UTF_8));
            return outputs;
        } finally {
            System.setOut(console);
        }
    }

    static void assertRefused(String cause, JobCommand command, Object... inputs) {
        String message =
                assertThrows(InputException.class, () -> run(command, inputs)).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
