package org.flatcorr.result.section;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.MaskCause;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * Which pixels were left out of at least one flat, and why.
 *
 * @param causes a {@link MaskCause#code} or 0 for each pixel, row after row as in the input files
 */
public record MaskImage(int width, int height, byte[] causes) implements Section {
    private static final String FILE = "mask.fits.gz";

    private static final double MANY_HALOS = 0.05;

    /** Each part of a combination has its own mask. */
    public static final SectionKind<MaskImage> KIND =
            new SectionKind<>(MaskImage.class, "mask", List.of(FILE), MaskImage::load, (combined, parts) -> combined);

    @Override
    public SectionKind<MaskImage> kind() {
        return KIND;
    }

    /** The number of pixels with each cause. */
    public Map<MaskCause, Integer> counts() {
        int[] byCode = new int[1 << Byte.SIZE];
        int end = causes.length;
        for (int i = CodeImage.nextCode(causes, 0, end); i < end; i = CodeImage.nextCode(causes, i + 1, end)) {
            byCode[Byte.toUnsignedInt(causes[i])]++;
        }
        Map<MaskCause, Integer> counts = new EnumMap<>(MaskCause.class);
        Stream.of(MaskCause.values()).forEach(cause -> counts.put(cause, byCode[cause.code()]));
        return counts;
    }

    @Override
    public void show(Result result, Page page) {
        Map<MaskCause, Integer> counts = counts();
        double measured = causes.length - counts.remove(MaskCause.OUTSIDE);
        page.heading("Masked pixels")
                .note("Each pixel counts once, for the first cause found, and so do the neighbours that went with it. "
                        + FILE + " holds each pixel's code.")
                .codes(new CodeImage(
                        "mask",
                        "The mask, by cause",
                        width,
                        causes,
                        Stream.of(MaskCause.values())
                                .collect(Collectors.toMap(cause -> (int) cause.code(), MaskCause::key))))
                .table(
                        List.of("Cause", "Code", "Pixels", "Share"),
                        counts.entrySet().stream()
                                .map(entry -> List.of(
                                        entry.getKey().key() + ": "
                                                + entry.getKey().words(),
                                        String.valueOf(entry.getKey().code()),
                                        String.valueOf(entry.getValue()),
                                        Text.format("%.3f%%", 100 * entry.getValue() / measured)))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json().integer("width", width).integer("height", height);
        json.object("pixels", () -> {
            for (Map.Entry<MaskCause, Integer> entry : counts().entrySet()) {
                json.integer(entry.getKey().key(), entry.getValue());
            }
        });
        out.codes(
                FILE,
                Stream.concat(
                                Stream.of("0: used"),
                                Stream.of(MaskCause.values()).map(cause -> cause.code() + ": " + cause.words()))
                        .toList(),
                width,
                causes);
    }

    private static MaskImage load(SectionInput in) throws IOException {
        int width = in.json().integer("width");
        int height = in.json().integer("height");
        return new MaskImage(width, height, in.codes(FILE, (long) width * height));
    }

    /** A warning if broad events cost so many pixels that what is left of them may matter. */
    public Optional<String> warning() {
        Map<MaskCause, Integer> counts = counts();
        double share = counts.get(MaskCause.HALO) / (double) (causes.length - counts.get(MaskCause.OUTSIDE));
        return share > MANY_HALOS
                ? Optional.of(Text.format(
                        "Broad events, such as snowballs with their halos, cover %.0f%% of the pixels in one flat or"
                                + " another, and were masked. %s shows where. A lower --min-usable keeps more"
                                + " super-pixels.",
                        100 * share, FILE))
                : Optional.empty();
    }
}
