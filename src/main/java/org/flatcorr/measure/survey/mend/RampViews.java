package org.flatcorr.measure.survey.mend;

import java.util.List;
import java.util.stream.Collectors;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;

/** An exposure and its sample, seen with other frames. No pixel is read or copied, and a view needs no closing. */
final class RampViews {
    private RampViews() {}

    /** The last frame first, and so with the opposite polarity. */
    static LightCurve reversed(LightCurve curve) {
        Ramp ramp = curve.ramp();
        Ramp view = with(ramp, ramp.pattern(), opposite(ramp), Views.zeroMin(Views.invertAxis(ramp.pixels(), 2)));
        return new LightCurve(curve.sample().rearranged(view, frame -> ramp.frames() + 1 - frame));
    }

    /** The same frames with the opposite polarity. */
    static LightCurve inverted(LightCurve curve) {
        Ramp ramp = curve.ramp();
        return new LightCurve(
                curve.sample().rearranged(with(ramp, ramp.pattern(), opposite(ramp), ramp.pixels()), frame -> frame));
    }

    /** As many frames as {@code times} has, after the first {@code skipped}. */
    static LightCurve part(LightCurve curve, String name, int skipped, ReadPattern times) {
        Ramp ramp = curve.ramp();
        long[] max = ramp.pixels().maxAsLongArray();
        max[2] = (long) skipped + times.frames() - 1;
        Ramp view = with(
                ramp,
                times,
                ramp.polarity(),
                Views.zeroMin(Views.interval(ramp.pixels(), new long[] {0, 0, skipped}, max)));
        return new LightCurve(curve.sample().rearranged(view.named(name), frame -> skipped + frame));
    }

    /** The exposure up to frame {@code last}. */
    static LightCurve upTo(LightCurve curve, int last) {
        Ramp ramp = curve.ramp();
        return last >= ramp.frames()
                ? curve
                : part(curve, ramp.name(), 0, ramp.pattern().slice(1, last));
    }

    /** The exposure with the frames before {@code first} left out of account. */
    static LightCurve from(LightCurve curve, int first) {
        return first == curve.sample().first()
                ? curve
                : new LightCurve(curve.sample().from(first));
    }

    static String names(List<LightCurve> curves) {
        return curves.stream().map(curve -> curve.ramp().name()).collect(Collectors.joining(", "));
    }

    private static Polarity opposite(Ramp ramp) {
        return ramp.polarity() == Polarity.ASCENDING ? Polarity.DESCENDING : Polarity.ASCENDING;
    }

    private static Ramp with(
            Ramp ramp, ReadPattern times, Polarity polarity, RandomAccessibleInterval<? extends RealType<?>> pixels) {
        return new Ramp(
                ramp.name(), ramp.layout(), ramp.geometry(), times, ramp.frameTime(), polarity, ramp.stated(), pixels);
    }
}
