package org.flatcorr.job.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flatcorr.analysis.reset.FlatsReference;
import org.flatcorr.analysis.reset.ResetAnalysis;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** IPC from single-pixel resets. */
public final class SinglePixelResetJob extends StudyJob {
    public static final Option<String> FILES = Option.many(
            "files",
            Syntax.filePattern(),
            "Exposures in which a grid of pixels is reset between two frames: files, folders, glob patterns or list files.");

    public static final Option<Path> FLATS_RESULT = Option.of(
            "flats-result",
            Syntax.folder("DIR"),
            "A result of characterize for this array. Its response linearizes the signals, its IPC is compared, and the"
                    + " trailing is taken out of its kernel.");

    public SinglePixelResetJob() {
        super(Study.SINGLE_PIXEL_RESET);
    }

    @Override
    public String summary() {
        return "Measures all eight IPC couplings, and the trailing, from single-pixel resets.";
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(FILES);
    }

    @Override
    public List<Option<?>> inputs() {
        return List.of(FILES, ReadOptions.DARKS, FLATS_RESULT);
    }

    @Override
    public List<Option<?>> choices() {
        return ResetAnalysis.OPTIONS;
    }

    @Override
    protected Result measure(OptionValues values, Host host) {
        values.get(FILES);
        Optional<FlatsReference> flats = values.find(FLATS_RESULT)
                .map(folder ->
                        new FlatsReference(folder.toString(), InputResult.read(folder, "the flats' result", values)));
        Optional<Polarity> polarity =
                values.find(ReadOptions.POLARITY).or(() -> flats.flatMap(FlatsReference::polarity));
        OptionValues reading =
                polarity.map(known -> values.with(ReadOptions.POLARITY, known)).orElse(values);
        if (flats.isPresent() && !values.has(ReadOptions.FAST_AXIS)) {
            reading = reading.with(ReadOptions.FAST_AXIS, flats.get().geometry().fastAxis());
        }
        try (Exposures exposures = RampFiles.openUnlit(values.all(FILES), reading, host.opener(), host)) {
            Geometry geometry = flats.map(known -> layout(exposures.geometry(), known.geometry(), values))
                    .orElse(exposures.geometry());
            Result result = ResetAnalysis.run(
                    exposures, new ResetAnalysis.ResetContext(flats, polarity.isPresent(), geometry), values, host);
            result.warnings().forEach(host::warn);
            Provenance provenance = result.provenance();
            for (Setting setting : values.asSettings(List.of(FLATS_RESULT))) {
                provenance = provenance.with(setting);
            }
            return result.withProvenance(provenance);
        }
    }

    /** Flats show the border and the channels better than unlit exposures do, so each is theirs unless it is given. */
    private static Geometry layout(Geometry own, Geometry ofFlats, OptionValues values) {
        boolean ownChannels = values.has(ReadOptions.CHANNELS) || own.fastAxis() != ofFlats.fastAxis();
        return new Geometry(
                own.width(),
                own.height(),
                (values.has(ReadOptions.BORDER) ? own : ofFlats).active(),
                own.fastAxis(),
                (ownChannels ? own : ofFlats).channelStarts());
    }
}
