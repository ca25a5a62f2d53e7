package org.flatcorr.simulate.charge;

/** The motion of a value that relaxes towards a goal: dT/dt = (goal − T)/τ, with times in frame times. */
final class Relaxation {
    private final double time;
    private final double ofGap;
    private final double ofRise;

    /** For the time constant τ; 0 is at once. */
    Relaxation(double time) {
        this.time = time;
        ofGap = time == 0 ? 1 : -StrictMath.expm1(-1 / time);
        ofRise = 1 - time * ofGap;
    }

    /** The change of T in one frame time, if it starts {@code gap} below a goal that rises evenly by {@code rise}. */
    double change(double gap, double rise) {
        return gap * ofGap + rise * ofRise;
    }

    /** The time at which such a goal meets a T that starts above it, with a negative {@code gap}. */
    double meeting(double gap, double rise) {
        return time == 0 ? 0 : time * StrictMath.log1p(-gap / (rise * time));
    }

    /** The change of T in the time {@code span} after it has met such a goal. */
    double changeAfterMeeting(double rise, double span) {
        return rise * (time == 0 ? span : span + time * StrictMath.expm1(-span / time));
    }
}
