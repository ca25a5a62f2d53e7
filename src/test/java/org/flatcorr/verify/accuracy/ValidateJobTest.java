package org.flatcorr.verify.accuracy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.flatcorr.Shell;
import org.junit.jupiter.api.Test;

class ValidateJobTest {
    private static String section(String page, String heading) {
        return Arrays.stream(page.split("### ", -1))
                .filter(part -> part.startsWith(heading))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + heading + " in " + page))
                .split("Targets met", -1)[0]
                .strip();
    }

    private static long rows(String section) {
        return section.lines().filter(line -> line.startsWith("| ")).count() - 1;
    }

    private static long count(String pattern, String page) {
        return Pattern.compile(pattern).matcher(page).results().count();
    }

    @Test
    void theSmallestRunFillsEveryTableAndAPartRepeatsItsNumbers() {
        Shell all = Shell.run("validate", "--scale", 0.001);
        String page = all.out();
        long met = count("[|:]\\smet[ .]", page);
        long missed = count("\\*\\*missed\\*\\*", page);
        assertTrue(page.contains("Targets met: " + met + " of 101."), page + all.err());
        assertEquals(101, met + missed);
        assertEquals(missed == 0 ? 0 : 1, all.status());
        assertTrue(page.contains("at reduced size") && !page.contains("NaN"), page);
        assertEquals(26, rows(section(page, "The paper's table, at leading order")));
        assertEquals(25, rows(section(page, "The paper's table, to all orders")));

        String part = Shell.run("validate", "--scale", 0.001, "--only", "grid", "--threads", 1)
                .out();
        assertEquals(section(page, "Independence of the grid"), section(part, "Independence of the grid"));
        assertEquals(1, rows(section(part, "The simulated detectors")));
    }

    @Test
    void aSmallRunMeetsTheTargetsForTheMechanisms() {
        String page =
                Shell.ok("validate", "--scale", 0.004, "--only", "mechanisms").out();
        assertTrue(page.contains("Targets met: 5 of 5."), page);
    }
}
