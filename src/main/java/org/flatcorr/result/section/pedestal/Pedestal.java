package org.flatcorr.result.section.pedestal;

import java.io.IOException;
import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * Each pixel's stored value at the reset, also called its bias. The response curves count signal from there, so a
 * correction that takes raw values needs it. It is rounded to a byte for each pixel, which is too coarse for a superbias.
 *
 * @param source the exposure that it was taken from
 * @param polarity which way that exposure's values move from there as charge collects
 * @param median over the light-sensitive pixels, in DN
 * @param step the DN between one code and the next
 * @param codes row after row, unsigned: {@link #MIDDLE} for the median, and 0 where the value is not known
 */
public record Pedestal(String source, Polarity polarity, double median, double step, int width, byte[] codes)
        implements Section {
    /** The code of the median. The others reach one step less than this to either side. */
    public static final int MIDDLE = 128;

    private static final String FILE = "pedestal.fits.gz";

    public static final SectionKind<Pedestal> KIND =
            new SectionKind<>(Pedestal.class, "pedestal", List.of(FILE), Pedestal::load, Pedestal::combine);

    /** The code for a value that lies so many steps above the median; 0 if that is NaN or out of reach. */
    public static byte code(float steps) {
        return Math.abs(steps) < MIDDLE - 1 ? (byte) (int) (steps + (MIDDLE + 0.5f)) : 0;
    }

    /** A pixel's value in DN; NaN if it is not known. */
    public double at(int x, int y) {
        int code = Byte.toUnsignedInt(codes[y * width + x]);
        return code == 0 ? Double.NaN : median + step * (code - MIDDLE);
    }

    @Override
    public SectionKind<Pedestal> kind() {
        return KIND;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .text("source", source)
                .word("polarity", polarity)
                .number("median", median)
                .number("step", step)
                .integer("width", width)
                .integer("height", codes.length / width);
        out.codes(
                FILE,
                List.of(
                        "Each pixel's stored value at the reset, in DN, is",
                        Text.format("%.7g + %.7g * (code - %d)", median, step, MIDDLE),
                        "0: not known"),
                width,
                codes);
    }

    private static Pedestal load(SectionInput in) throws IOException {
        JsonNode json = in.json();
        int width = json.integer("width");
        return new Pedestal(
                json.text("source"),
                json.word("polarity", Polarity.class),
                json.number("median"),
                json.number("step"),
                width,
                in.codes(FILE, (long) width * json.integer("height")));
    }

    /** That of the first part that has one. Their noise is below the step, so a mean would gain nothing. */
    private static Result combine(Result combined, Parts parts) {
        return parts.all().stream()
                .flatMap(part -> part.result().section(KIND).stream())
                .findFirst()
                .map(combined::with)
                .orElse(combined);
    }
}
