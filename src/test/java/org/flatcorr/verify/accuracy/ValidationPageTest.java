package org.flatcorr.verify.accuracy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;

class ValidationPageTest {
    @Test
    void aMissedTargetIsMarkedAndCounted() {
        ValidationPage page = new ValidationPage();
        page.table("Heading", "Words.", "A", "B", "C");
        page.row(page.target(true), page.target(false), page.target(false));
        assertEquals(
                new Validation.ValidationOutcome(
                        "### Heading\n\nWords.\n\n| A | B | C |\n|---|---|---|\n| met | **missed** | **missed** |",
                        1,
                        2),
                page.outcome());
    }

    @Test
    void aDistanceAboveThreeErrorsIsFlagged() {
        assertEquals("+1.000%, +2.0σ", ValidationPage.distance(new Estimate(2.02, 0.01), 2));
        assertEquals("**-3.5σ**", ValidationPage.distance(new Estimate(-0.35, 0.1), 0));
        assertTrue(ValidationPage.sigmas(Double.NaN).startsWith("**"));
    }

    @Test
    void theFullSizeIsWithinTwoPercentOfAWholeDetectorAndHasNoSlack() {
        assertEquals(1, Scale.FULL.pixels(Scenario.PAPER) / (4088.0 * 4088), 0.02);
        assertEquals(1, Scale.FULL.slack(Scenario.PAPER));
        assertEquals(2, new Scale(0.25).slack(Scenario.PAPER));
    }
}
