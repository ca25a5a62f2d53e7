// Opens ramps as Datasets, and takes them through the paper's stages: basic, kernel, advanced, tests and export.
// Only the first stage is given the images. Each later one takes them, and the settings, from the result before it.
//   fiji --headless --run Chain_Stages.groovy "flats='/data/flats',darks='/data/darks',folder='/data/result'"
// The folders hold a TIFF stack for each ramp, or any other format that Fiji reads well. FITS is not among those:
// give FlatCorr the folder itself in place of the Datasets.

#@ File (label = "Folder of flats", style = "directory", required = false, persist = false) flats
#@ File (label = "Folder of darks", style = "directory", required = false, persist = false) darks
#@ File (label = "Folder for the results", style = "directory", required = false, persist = false) folder
#@ CommandService commands
#@ IOService io

import ij.IJ
import org.flatcorr.plugin.AdvancedCharacterization
import org.flatcorr.plugin.BasicCharacterization
import org.flatcorr.plugin.CompareMechanisms
import org.flatcorr.plugin.ExportCalibration
import org.flatcorr.plugin.MeasureIpnlKernel
import org.flatcorr.plugin.help.ExampleMacros

unattended = ExampleMacros.unattended() == "true"

def refuse(String reason) {
    if (unattended)
        ExampleMacros.refuse(reason)
    throw new IllegalArgumentException(reason)
}

def datasets(File ramps) {
    def files = ramps.listFiles()?.findAll { it.isFile() && !it.isHidden() }
    if (!files)
        refuse("$ramps is no folder of ramps.")
    files.sort().collect { file ->
        try {
            io.open(file.path) ?: refuse("Fiji cannot open $file.")
        } catch (IOException e) {
            refuse("Fiji cannot open $file: $e.message")
        }
    }
}

// Runs a command into a folder of its own, and gives its outputs by name.
def stage(Class command, String name, Map inputs) {
    commands.run(command, true, [out: new File(folder, name), exit_on_error: unattended] + inputs).get().outputs
}

if (flats == null || darks == null || folder == null)
    refuse("Give three folders: flats, darks and folder.")

basic = stage(BasicCharacterization, "basic", [flats: datasets(flats), darks: datasets(darks), show: false])
kernel = stage(MeasureIpnlKernel, "kernel", [result: basic.results, show: false])
advanced = stage(AdvancedCharacterization, "advanced", [result: kernel.results, show: false])
tests = stage(CompareMechanisms, "tests", [result: advanced.results])
export = stage(ExportCalibration, "calibration", [result: tests.results])

IJ.log("Basic gain: ${basic.results.get('gain').value()} e/DN")
IJ.log("Kernel at lag 0,0: ${kernel.kernel.getProcessor().getf(2, 2)} ppm/e")
IJ.log("Advanced gain: ${advanced.results.get('gain').value()} e/DN, in ${advanced.superpixels.size()} super-pixels")
IJ.log("Verdict: ${tests.results.verdict().orElse('unknown')}")
IJ.log("Calibration files: ${export.files*.name.join(', ')}")
