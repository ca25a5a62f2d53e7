package org.flatcorr;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import org.flatcorr.cli.Main;

/** What one run of the command line, inside this JVM, gave. */
public record Shell(int status, String out, String err) {
    public static Shell run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new),
                new PrintWriter(out),
                new PrintWriter(err));
        return new Shell(status, out.toString(), err.toString());
    }

    /** Runs a command that must succeed. */
    public static Shell ok(Object... arguments) {
        Shell shell = run(arguments);
        assertEquals(0, shell.status(), shell.err());
        return shell;
    }
}
