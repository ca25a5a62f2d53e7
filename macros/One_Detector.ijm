// Characterizes one detector. It asks for three folders, unless its argument names them:
//   fiji --headless -macro One_Detector.ijm "/data/flats|/data/darks|/data/result"
if (isUnattended()) {
    folders = split(getArgument(), "|");
    options = " exit_on_error";
} else {
    folders = newArray(getDir("Folder of flats"), getDir("Folder of darks"), getDir("Folder for the result"));
    options = "";
}
if (folders.length != 3)
    refuse("The argument must be FLATS|DARKS|OUT, but is \"" + getArgument() + "\".");

run("Characterize Detector...",
    "flats=[" + folders[0] + "] darks=[" + folders[1] + "] out=[" + folders[2] + "] tests" + options);
print("Finished " + folders[2]);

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
