// Simulates a detector of your choosing, characterizes it, and prints what came back beside what went in.
// Its argument is the folder to work in; without one it uses the temporary folder.
folder = getArgument();
options = " overwrite";
if (folder != "" || call("org.flatcorr.plugin.help.ExampleMacros.unattended") == "true")
    options += " exit_on_error";
if (folder == "")
    folder = getDir("temp") + "flatcorr-recover";

keys = newArray("gain", "alpha_h", "alpha_v");
truth = newArray(1.8, 1.5, 2.0);

detector = "";
for (k = 0; k < keys.length; k++)
    detector += " " + keys[k] + "=" + truth[k];
run("Simulate Ramps...", "out=[" + folder + "/ramps] size=264 frames=22 seed=7" + detector + options);
run("Characterize Detector...",
    "flats=[" + folder + "/ramps/flat*] darks=[" + folder + "/ramps/dark*] out=[" + folder + "/result]" + options);

for (k = 0; k < keys.length; k++) {
    for (row = 0; row < nResults; row++) {
        if (getResultString("key", row) == keys[k]) {
            value = getResult("value", row);
            error = getResult("error", row);
            print(keys[k] + ": true " + truth[k] + ", measured " + value + " +/- " + error
                + ", pull " + d2s((value - truth[k]) / error, 1));
        }
    }
}
