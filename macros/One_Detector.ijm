// Characterizes one detector. It asks for three folders, unless its argument names them:
//   fiji --headless -macro One_Detector.ijm "/data/flats|/data/darks|/data/result"
if (getArgument() == "") {
    folders = newArray(getDir("Folder of flats"), getDir("Folder of darks"), getDir("Folder for the result"));
    unattended = "";
} else {
    folders = split(getArgument(), "|");
    unattended = " exit_on_error";
}
if (folders.length != 3)
    exit("The argument must be FLATS|DARKS|OUT.");

run("Characterize Detector...",
    "flats=[" + folders[0] + "] darks=[" + folders[1] + "] out=[" + folders[2] + "] tests" + unattended);
print("Finished " + folders[2]);
