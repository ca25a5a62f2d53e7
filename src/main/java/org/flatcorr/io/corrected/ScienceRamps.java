package org.flatcorr.io.corrected;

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
import org.flatcorr.io.read.frame.SettledBy;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;

/** The ramps that are to be corrected, opened and checked against the calibration before anything is written. */
public final class ScienceRamps implements AutoCloseable {
    private final InspectedFiles files;
    private final IdentityHashMap<Inspection, CorrectionPlan> plans = new IdentityHashMap<>();
    private final Map<String, KeptHeader> headers = new HashMap<>();
    private Optional<InspectedFiles> asStored = Optional.empty();

    private ScienceRamps(InspectedFiles files) {
        this.files = files;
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
                ramps.plans.put(ramp, CorrectionPlan.of(withPolarity(ramp, calibration), calibration, values));
            }
            ScienceFile.of(ramps.inspections()).forEach(input -> ramps.readHeader(input, progress));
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

    public CorrectionPlan plan(Inspection ramp) {
        return plans.get(ramp);
    }

    /** What the readers had to say. */
    public List<String> warnings() {
        return files.warnings();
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

    private void readHeader(ScienceFile input, Progress progress) {
        KeptHeader header =
                input.file().map(file -> FileOpener.header(file, progress)).orElse(KeptHeader.NONE);
        if (header.has(CorrectedHeader.STEPS)) {
            throw new InputException(input.name() + " was corrected before: its header has " + CorrectedHeader.STEPS
                    + ". Give the raw ramp, and all steps at once.");
        }
        headers.put(input.name(), header);
    }

    private static boolean hasReferenceOutput(Inspection ramp) {
        return ramp.storedWidth() != ramp.ramp().geometry().width();
    }

    /** A few stars on a dark sky do not show which way the values move. */
    private static Ramp withPolarity(Inspection inspection, Corrections calibration) {
        Ramp ramp = inspection.ramp();
        Polarity polarity = inspection.polarity() == SettledBy.DEFAULT ? calibration.polarity() : ramp.polarity();
        return new Ramp(
                ramp.name(),
                ramp.layout(),
                ramp.geometry(),
                ramp.pattern(),
                ramp.frameTime(),
                polarity,
                ramp.stated(),
                ramp.pixels());
    }
}
