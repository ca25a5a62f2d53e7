package org.flatcorr.io.corrected;

import java.util.TreeMap;
import org.flatcorr.analysis.correct.CorrectionPlan;
import org.flatcorr.analysis.correct.CorrectionStep;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.base.Version;
import org.flatcorr.io.read.fits.KeptHeader;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** The header of a corrected ramp: the input's, and what was done. */
public final class CorrectedHeader {
    /** The keyword that lists the steps, and so marks a corrected file. */
    public static final String STEPS = "FCSTEPS";

    private CorrectedHeader() {}

    static FitsCards of(String input, KeptHeader source, CorrectionPlan plan) {
        Ramp ramp = plan.ramp();
        Corrections calibration = plan.calibration();
        // The values were multiplied by FRMDIVSR/NFRAMES as they were read.
        KeptHeader kept =
                source.without(key -> key.equals("FRMDIVSR") || key.equals("REFBORD") || key.matches("READ\\d+"));
        FitsCards cards = new FitsCards()
                .text(
                        "BUNIT",
                        plan.steps().contains(CorrectionStep.GAIN) ? "ELECTRONS" : "DN",
                        "signal since the reset; NaN: no value")
                .text(STEPS, CorrectionStep.words(plan.steps()), "corrected by FlatCorr")
                .text("FCVERSN", Version.NUMBER, "its version")
                .text("FCCALIB", calibration.name(), "the calibration")
                .text("FCINPUT", input, "the input")
                .real("FCRESET", plan.resetFrame(), "the frame at which the pixels were empty");
        if (plan.steps().contains(CorrectionStep.BFE)) {
            cards.text("FCEDGES", Syntax.word(plan.edges()), "how the light on the pixels' edges was found");
        }
        Region active = ramp.geometry().active();
        if (active.equals(
                StatedReadout.inside(ramp.geometry().width(), ramp.geometry().height(), active.x()))) {
            cards.integer("REFBORD", active.x(), "width of the reference border");
        }
        new TreeMap<>(ramp.stated().keywords()).forEach((key, value) -> {
            if (!kept.has(key)) {
                addKeyword(cards, key, value);
            }
        });
        if (!kept.has("TFRAME") && !kept.has("FRMTIME")) {
            ramp.frameTime().ifPresent(seconds -> cards.real("TFRAME", seconds, "[s] from one read to the next"));
        }
        addReads(cards, ramp.pattern());
        kept.cards().forEach(cards::verbatim);
        cards.history(
                "FlatCorr " + Version.NUMBER + " corrected " + CorrectionStep.words(plan.steps()) + " with "
                        + calibration.name()
                        + ". The reset level is subtracted, and values rise with the charge. The extension SATURATED gives each pixel's first saturated frame.");
        calibration.warnings().forEach(warning -> cards.history("Warning of the calibration: " + warning));
        return cards;
    }

    private static void addKeyword(FitsCards cards, String key, String value) {
        if (value.matches("-?\\d{1,9}")) {
            cards.integer(key, Integer.parseInt(value), "");
        } else {
            cards.text(key, value, "");
        }
    }

    /** The times as they were used, which an option or another format may have given. */
    private static void addReads(FitsCards cards, ReadPattern pattern) {
        if ((!pattern.isEven() || pattern.time(1) != 1) && pattern.frames() < 10_000) {
            String[] frames = ReadList.print(pattern).split(",", -1);
            for (int i = 0; i < frames.length; i++) {
                cards.text("READ" + (i + 1), frames[i].replace('+', ','), "the reads of this frame");
            }
        }
    }
}
