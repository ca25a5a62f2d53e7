// Simulates a small detector, characterizes it, and shows the result. It needs no files.
run("Demo");

// Every characterization leaves its values in the Results table, and its maps as the current image.
for (row = 0; row < nResults; row++) {
    if (getResultString("key", row) == "gain")
        print("Gain: " + getResult("value", row) + " +/- " + getResult("error", row) + " e/DN");
}
print("Verdict: " + Property.get("verdict"));
