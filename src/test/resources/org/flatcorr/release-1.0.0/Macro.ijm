// Written for FlatCorr 1.0.0. Its argument is WORK|STORED: an empty folder, and a result that 1.0.0 stored.
folders = split(getArgument(), "|");
work = folders[0];
stored = folders[1];

function rowOf(key) {
    for (row = 0; row < nResults; row++) {
        if (getResultString("key", row) == key)
            return row;
    }
    return -1;
}

function printWhetherNear(key, truth) {
    row = rowOf(key);
    near = abs(getResult("value", row) - truth) < 4 * getResult("error", row);
    print("> " + key + " is near " + truth + " " + getResultString("unit", row) + ": " + near);
}

run("Simulate Ramps...", "out=[" + work + "/ramps] size=264x136 frames=22 darks=2 gain=1.8 alpha_h=1.5 seed=3");
inputs = "flats=[" + work + "/ramps/flats] darks=[" + work + "/ramps/darks]";

result = work + "/result";
run("Characterize Detector...", inputs + " out=&result name='SCA ]7' grid=4x2 drop=[0,0;3,1] tests");
printWhetherNear("gain", 1.8);
printWhetherNear("alpha_h", 1.5);
print("> maps: " + getWidth() + "x" + getHeight() + ", " + bitDepth() + "-bit, dropped " + getPixel(3, 1));
print("> has a slope: " + (rowOf("slope_2a") >= 0));

run("Advanced Characterization...", inputs + " frames=3,11,13,21 model=leading show=false");
print("> has a kernel: " + (rowOf("ipnl_0_0") >= 0));

run("Export Calibration...", "result=&result out=[" + work + "/calibration]");
print("> exported: " + File.exists(work + "/calibration/gain.fits"));

run("Open Results...", "result=&stored");
print("> stored gain: " + d2s(getResult("value", rowOf("gain")), 6) + " +/- " + d2s(getResult("error", rowOf("gain")), 6));
print("> stored verdict: " + Property.get("verdict"));
