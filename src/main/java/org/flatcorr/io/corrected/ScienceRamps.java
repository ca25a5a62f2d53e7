package org.flatcorr.io.corrected;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.analysis.correct.CorrectionPlan;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.io.read.InspectedFiles;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.find.FileOpener;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.fits.KeptHeader;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;

/** The ramps that are to be corrected, opened and checked against the calibration before anything is written. */
public final class ScienceRamps implements AutoCloseable {
    private final InspectedFiles files;
    private final IdentityHashMap<Inspection, CorrectionPlan> plans = new IdentityHashMap<>();
    private final Map<String, KeptHeader> headers = new HashMap<>();
    private final List<String> warnings;
    private Optional<InspectedFiles> asStored = Optional.empty();

    private ScienceRamps(InspectedFiles files) {
        this.files = files;
        warnings = new ArrayList<>(files.warnings());
    }

    /** Opens files, folders, patterns or images, with the {@link ReadOptions} and {@link CorrectionOptions} of {@code values}. */
    public static ScienceRamps open(
            List<String> paths, Corrections calibration, OptionValues values, ForeignOpener opener, Progress progress) {
        calibration.steps(values);
        ScienceRamps ramps = new ScienceRamps(RampFiles.inspect(paths, values, opener, progress));
        try {
            ramps.files.refusals().forEach(refusal -> {
                throw new InputException(refusal);
            });
            for (Inspection ramp : ramps.inspections()) {
                CorrectionPlan plan = CorrectionPlan.of(ramp.ramp(), calibration, values);
                ramps.plans.put(ramp, new RawScale(plan).settle(ramp, ramps.warnings::add));
            }
            ScienceFile.of(ramps.inspections()).forEach(input -> ramps.readHeader(input, values, progress));
            if (ramps.inspections().stream().anyMatch(ScienceRamps::hasReferenceOutput)) {
                ramps.asStored = Optional.of(
                        RampFiles.inspect(paths, values.with(ReadOptions.REFERENCE_COLUMNS, 0), opener, progress));
            }
            return ramps;
        } catch (RuntimeException e) {
            ramps.close();
            throw e;
        }
    }

    public List<Inspection> inspections() {
        return files.ramps();
    }

    /** What is to be done to a ramp. Each call reads its file's flags, if it has any. */
    public CorrectionPlan plan(Inspection ramp) {
        CorrectionPlan plan = plans.get(ramp);
        return plan.with(RuledOutPixels.undefinedIn(plan.ramp(), ramp));
    }

    /** What the readers had to say, and what is doubtful about the ramps' raw values. */
    public List<String> warnings() {
        return warnings.stream().distinct().toList();
    }

    KeptHeader header(ScienceFile input) {
        return headers.get(input.name());
    }

    /** The ramp with all its stored columns, if it has more than the array's. */
    Optional<Ramp> withReferenceOutput(Inspection ramp) {
        return asStored.filter(all -> hasReferenceOutput(ramp))
                .map(all -> all.ramps().get(inspections().indexOf(ramp)).ramp());
    }

    @Override
    public void close() {
        files.close();
        asStored.ifPresent(InspectedFiles::close);
    }

    private void readHeader(ScienceFile input, OptionValues values, Progress progress) {
        KeptHeader header = input.file()
                .map(file -> FileOpener.header(file, values.find(ReadOptions.HDU), progress))
                .orElse(KeptHeader.NONE);
        if (header.has(CorrectedHeader.STEPS)) {
            throw new InputException(input.name() + " was corrected before: its header has " + CorrectedHeader.STEPS
                    + ". Give the raw ramp, and all steps at once.");
        }
        headers.put(input.name(), header);
    }

    private static boolean hasReferenceOutput(Inspection ramp) {
        return ramp.storedWidth() != ramp.ramp().geometry().width();
    }
}
