package org.flatcorr.verify.accuracy;

import org.flatcorr.simulate.settings.SimulationOptions;

/** How the pixels of a simulated detector are shared among arrays that are small enough to hold in memory. */
record Scale(double fraction) {
    /** The arrays that make up 4096×4096 pixels. */
    static final int WHOLE = 16;

    static final Scale FULL = new Scale(1);

    private static final int LARGEST = 1024;
    private static final int SMALLEST = 128;

    /**
     * The size of each array. It is a row short of a square, because Java's collector gives a frame of a whole number
     * of megabytes, with its header, twice the room.
     */
    SimulationOptions.Size size() {
        long cells = Math.round(Math.sqrt(WHOLE * fraction) * LARGEST / Run.CELL);
        int side = (int) Math.max(SMALLEST, Math.min(LARGEST, Run.CELL * cells));
        return new SimulationOptions.Size(side, side - 1);
    }

    int arrays(Scenario scenario) {
        return (int) Math.max(1, Math.round(scenario.arrays() * fraction));
    }

    /** The light-sensitive pixels of all of a scenario's arrays. */
    double pixels(Scenario scenario) {
        int borders = 2 * scenario.settings().get(SimulationOptions.BORDER);
        return (double) arrays(scenario) * (size().width() - borders) * (size().height() - borders);
    }

    /** The factor by which the noise, and so a target that is not in σ, is wider than at full size. */
    double slack(Scenario scenario) {
        return Math.max(1, Math.sqrt(FULL.pixels(scenario) / pixels(scenario)));
    }
}
