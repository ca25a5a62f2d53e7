package org.flatcorr.measure.survey.mend;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.measure.survey.DarkLight;
import org.flatcorr.measure.survey.FrameAudit;
import org.flatcorr.measure.survey.FrameFault;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;

/** Chooses what to use of darks that have faults. They may be short, so most are merely cut before the fault. */
final class SoundDarks {
    /** The frames that a dark needs. */
    private static final int FEWEST = 4;

    /** Short darks are read from earlier frames than the flats. With this many from the flats' first on, none is. */
    private static final int AMPLE = 8;

    /** What a single dark is worth, in contrasts: little, since the paper's methods need two. */
    private static final double SINGLE = 0.01;

    /** A dark with this share of the flats' light is no leak, and is left for the checks to refuse. */
    private static final double LIT = 0.5;

    private SoundDarks() {}

    /** The darks for flats that are used from frame {@code first} on, of which the longest has {@code frames}. */
    static List<LightCurve> of(List<FrameAudit> audits, int first, int frames, boolean even, Notices notices) {
        int ample = even ? frames : Math.min(frames, first + AMPLE - 1);
        int end = audits.stream()
                .map(audit -> reach(audit, first, ample))
                .filter(reach -> reach >= FEWEST)
                .max(Comparator.comparingDouble(last -> {
                    long kept = audits.stream()
                            .filter(audit -> serves(audit, first, ample, last))
                            .count();
                    return (kept - 1 + SINGLE) * (Math.min(last, frames) + SINGLE * last);
                }))
                .orElse(Integer.MAX_VALUE);
        List<LightCurve> darks = new ArrayList<>();
        for (FrameAudit audit : audits) {
            LightCurve dark = audit.curve();
            int reach = reach(audit, first, ample);
            boolean kept = serves(audit, first, ample, end);
            if (kept) {
                darks.add(RampViews.from(
                        RampViews.upTo(dark, reach),
                        audit.faults().isEmpty() || audit.faults().get(0).first() > reach
                                ? dark.sample().first()
                                : first));
            }
            if (!audit.faults().isEmpty()) {
                String text = "In the dark " + dark.ramp().name() + ", " + FrameFault.words(audit.faults()) + ". "
                        + (!kept
                                ? "It is left out."
                                : reach < dark.ramp().frames()
                                        ? "It is used up to frame " + reach + "."
                                        : "Its other frames are used.");
                notices.warn(text);
                notices.note(text);
            }
        }
        return darks;
    }

    /** The darks without those that have light, if at least two have none. */
    static List<LightCurve> unlit(List<LightCurve> darks, double flatRate, Notices notices) {
        List<LightCurve> leaky = darks.stream()
                .filter(dark -> DarkLight.of(dark).matters(flatRate) && dark.rate() < LIT * flatRate)
                .toList();
        if (darks.size() - leaky.size() < 2) {
            return darks;
        }
        for (LightCurve dark : leaky) {
            String text = Text.format(
                    "%s is bright for a dark: it gains %.2g%% of what the flats do, unlike the other darks. It is left out."
                            + " Look for a light leak or persistence.",
                    dark.ramp().name(), 100 * DarkLight.of(dark).rate() / flatRate);
            notices.warn(text);
            notices.note(text);
        }
        return darks.stream().filter(dark -> !leaky.contains(dark)).toList();
    }

    private static boolean serves(FrameAudit audit, int first, int ample, int last) {
        return audit.faults().isEmpty() || reach(audit, first, ample) >= last;
    }

    /** The last sound frame of a dark; 0 if it would be read where it is spoilt. */
    private static int reach(FrameAudit audit, int first, int ample) {
        int frame = Math.min(first, audit.curve().ramp().frames() + 1);
        while (frame <= audit.curve().ramp().frames() && !Double.isNaN(audit.delay(frame))) {
            frame++;
        }
        boolean spoiltEarly = !audit.faults().isEmpty() && audit.faults().get(0).first() < first;
        return spoiltEarly && frame - 1 < ample ? 0 : frame - 1;
    }
}
