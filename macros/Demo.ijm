// Simulates a small detector, characterizes it, and shows the result. It needs no files.
if (call("org.flatcorr.plugin.help.ExampleMacros.unattended") == "true")
    run("Demo", "exit_on_error");
else
    run("Demo");

// Every characterization leaves its values in the Results table, and its maps as the current image.
for (row = 0; row < nResults; row++) {
    if (getResultString("key", row) == "gain")
        print("Gain: " + getResult("value", row) + " +/- " + getResult("error", row) + " e/DN");
}
print("Verdict: " + Property.get("verdict"));
