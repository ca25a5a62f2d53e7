package org.flatcorr.io.corrected;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flatcorr.analysis.correct.CorrectionPlan;
import org.flatcorr.analysis.correct.CorrectionStep;
import org.flatcorr.analysis.correct.RampCorrection;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.find.FileOpener;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FolderContents;

/** Writes the corrected ramps of some inputs into a folder: all of them, or none. */
public final class CorrectedFolder {
    /**
     * One file that was written.
     *
     * @param saturated the pixels that saturated, summed over its ramps
     * @param pixels the light-sensitive pixels, likewise
     */
    public record CorrectedOutput(Path file, Set<CorrectionStep> steps, long saturated, long pixels) {}

    private static final String STAGE = "Correcting";

    private final ScienceRamps inputs;
    private final Progress progress;

    public CorrectedFolder(ScienceRamps inputs, Progress progress) {
        this.inputs = inputs;
        this.progress = progress;
    }

    /** Only files that were corrected before are ever replaced. */
    public List<CorrectedOutput> write(Path folder, boolean overwrite, Workers workers) {
        List<ScienceFile> files = ScienceFile.of(inputs.inspections());
        String[] names = files.stream().map(ScienceFile::outputName).toArray(String[]::new);
        Arrays.stream(names).forEach(name -> checkReplaceable(folder.resolve(name)));
        List<CorrectedOutput> outputs = new ArrayList<>();
        AtomicFolder.write(folder, FolderContents.named(names[0], names), overwrite, staging -> {
            for (ScienceFile input : files) {
                try {
                    outputs.add(write(input, staging, folder, workers));
                } catch (UncheckedIOException e) {
                    throw e.getCause();
                }
            }
        });
        return outputs;
    }

    private CorrectedOutput write(ScienceFile input, Path staging, Path folder, Workers workers) throws IOException {
        CorrectionPlan first = inputs.plan(input.ramps().get(0));
        long saturated = 0;
        try (CorrectedFile file =
                new CorrectedFile(staging.resolve(input.outputName()), input, inputs.header(input), first)) {
            for (int i = 0; i < input.ramps().size(); i++) {
                Inspection ramp = input.ramps().get(i);
                int before = inputs.inspections().indexOf(ramp);
                saturated += new RampCorrection(i == 0 ? first : inputs.plan(ramp))
                        .run(file.ramp(i, inputs.withReferenceOutput(ramp)), workers, share -> {
                            progress.checkCancelled();
                            progress.report(
                                    STAGE,
                                    (before + share) / inputs.inspections().size());
                        });
            }
        }
        return new CorrectedOutput(
                folder.resolve(input.outputName()),
                first.steps(),
                saturated,
                first.ramp().geometry().active().area() * input.ramps().size());
    }

    private void checkReplaceable(Path file) {
        if (Files.isRegularFile(file)
                && !FileOpener.header(file, Optional.empty(), progress).has(CorrectedHeader.STEPS)) {
            throw new InputException("The output would replace " + file
                    + ", which is an input or other data, and no corrected ramp. Choose another output folder.");
        }
    }
}
