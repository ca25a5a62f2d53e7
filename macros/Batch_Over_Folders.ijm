// Characterizes every folder of DATA that holds flats/ and darks/, and compares the detectors in OUT/detectors.csv.
// A second run reads the finished detectors back and does only the rest. It asks for the two folders, unless its
// argument names them:
//   fiji --headless -macro Batch_Over_Folders.ijm "/data/detectors|/data/results"
if (isUnattended()) {
    folders = split(getArgument(), "|");
    options = " show=false exit_on_error";
} else {
    folders = newArray(getDir("Folder with a folder for each detector"), getDir("Folder for the results"));
    options = " show=false";
}
if (folders.length != 2)
    refuse("The argument must be DATA|OUT, but is \"" + getArgument() + "\".");

keys = newArray("gain", "alpha_h", "alpha_v", "beta", "ipnl_0_0");
csv = "detector," + String.join(keys, ",") + "\n";
detectors = Array.sort(getFileList(folders[0]));
found = 0;
for (d = 0; d < detectors.length; d++) {
    name = replace(detectors[d], "/", "");
    data = folders[0] + "/" + name;
    out = folders[1] + "/" + name;
    if (File.isDirectory(data + "/flats")) {
        if (File.exists(out + "/summary.json"))
            run("Open Results...", "result=[" + out + "]" + options);
        else
            run("Characterize Detector...",
                "name=[" + name + "] flats=[" + data + "/flats] darks=[" + data + "/darks] out=[" + out + "]" + options);
        csv += "\"" + replace(name, "\"", "\"\"") + "\"";
        for (k = 0; k < keys.length; k++)
            csv += "," + d2s(measured(keys[k]), 6);
        csv += "\n";
        found++;
    }
}
if (found == 0)
    refuse("No folder in " + folders[0] + " has a folder named flats.");
File.makeDirectory(folders[1]);
File.saveString(csv, folders[1] + "/detectors.csv");
print("Finished " + folders[1] + "/detectors.csv");

function measured(key) {
    for (row = 0; row < nResults; row++) {
        if (getResultString("key", row) == key)
            return getResult("value", row);
    }
    return NaN;
}

function isUnattended() {
    if (getArgument() != "" || call("org.flatcorr.plugin.help.ExampleMacros.unattended") == "true")
        return true;
    return false;
}

// Ends the macro. Unless it was started by hand, Java exits with status 2.
function refuse(reason) {
    if (isUnattended())
        call("org.flatcorr.plugin.help.ExampleMacros.refuse", reason);
    exit(reason);
}
