package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.ramp.RampFit;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.pairs.PairProbe;
import org.flatcorr.measure.paper.PaperProbe;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.measure.ramp.RampProbe;
import org.flatcorr.measure.tile.FirstFlats;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Pass;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.ReferencePixels;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;

/** Takes every statistic that a {@link Plan} needs, in one pass over the files. */
record Measurement(
        Exposures exposures,
        OptionValues values,
        Tiling tiling,
        TileSelection.Layout layout,
        Workers workers,
        Progress progress) {
    /** Reports progress as {@code stage}. */
    Findings take(String stage, Plan plan) {
        List<String> warnings = new ArrayList<>();
        boolean wanted = !values.get(AnalysisOptions.NO_REFERENCE);
        ReferencePixels references = new ReferencePixels(exposures.geometry(), wanted);
        if (wanted && !references.exist()) {
            warnings.add(
                    "The array has no reference pixels, so any drift of the bias stays in the mean ramp, and in beta.");
        }
        PassInput input = new PassInput(plan.flats, plan.darks, tiling, plan.digitizer, references);
        PassInput paired = new PassInput(plan.pairedFlats, plan.darks, tiling, plan.digitizer, references);
        Masking masking = new Masking(
                exposures.geometry().active(),
                exposures.mask(),
                values.get(MaskOptions.SPREAD),
                values.get(MaskOptions.JUMP_SIGMA));
        Optional<RampProbe> ramp = plan.ramp.map(part -> new RampProbe(part, input, masking, layout.dropped()));
        Optional<PairProbe> pairs = plan.ramp.map(part -> new PairProbe(part, input, masking));
        Optional<PaperProbe> paper = plan.paperPlan().map(part -> new PaperProbe(part, paired, masking, progress));
        Pass.run(
                stage,
                input,
                Stream.<Probe>concat(
                                Stream.concat(ramp.stream(), pairs.stream()),
                                paper.stream().map(probe -> new FirstFlats(probe, plan.pairedFlats.size())))
                        .toList(),
                workers,
                progress);
        Optional<RampMeasurement> measured = ramp.map(RampProbe::measurement);
        return new Findings(
                measured,
                measured.map(all -> RampFit.screen(all, pairs.orElseThrow().measurement(), layout)),
                paper.map(PaperProbe::statistics).orElse(List.of()),
                List.of(),
                warnings);
    }
}
