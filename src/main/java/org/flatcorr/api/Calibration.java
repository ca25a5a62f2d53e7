package org.flatcorr.api;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.flatcorr.analysis.correct.CorrectedImage;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.io.corrected.CalibrationFolder;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.command.CorrectJob;
import org.flatcorr.option.OptionValues;

/**
 * Corrects science ramps for non-linearity, IPC, the brighter-fatter effect and gain. It is immutable.
 *
 * <pre>{@code
 * Img<FloatType> electrons = Calibration.open(folder).correct(ramp);
 * }</pre>
 */
public final class Calibration {
    private final Corrections corrections;
    private final OptionValues values;

    private Calibration(Corrections corrections, OptionValues values) {
        this.corrections = corrections;
        this.values = values;
    }

    /**
     * Opens a folder that {@code export}, {@code characterize} or {@code linearity} wrote.
     *
     * @throws BadInputException if it is none of those
     */
    public static Calibration open(Path folder) {
        return BadInputException.from(() -> new Calibration(CalibrationFolder.open(folder), OptionValues.NONE));
    }

    /**
     * The calibration that a characterization, or a measurement of linearity, gives.
     *
     * @throws BadInputException for the results of another command
     */
    public static Calibration of(Results results) {
        return BadInputException.from(() ->
                new Calibration(CalibrationFolder.of("given", results.origin().result()), OptionValues.NONE));
    }

    /**
     * This calibration with one option of {@code correct} set, as in {@code with("steps", "linearity,ipc")}.
     *
     * @throws BadInputException if there is no such option, or it does not take these values
     */
    public Calibration with(String name, String... texts) {
        return new Calibration(corrections, Caller.with(values, CorrectJob.CHOICES, name, texts));
    }

    /** What to know before trusting the corrected values. */
    public List<String> warnings() {
        return corrections.warnings();
    }

    /**
     * Corrects a raw ramp in DN, with axes x, y and frame. It is not changed, and may be lazy. Interrupting the calling
     * thread cancels the work.
     *
     * @return the signal since the reset, in a new image of that size: in electrons, or in DN if gain is not among the
     *     steps. A saturated or undefined value is NaN.
     * @throws BadInputException if the image is not one ramp of the calibration's array
     */
    public Img<FloatType> correct(RandomAccessibleInterval<? extends RealType<?>> ramp) {
        Map<String, RandomAccessibleInterval<? extends RealType<?>>> byName = new HashMap<>();
        List<String> names = Request.register("ramp", List.of(ramp), byName);
        if (names.size() > 1 || values.has(ReadOptions.RAMP_LENGTH)) {
            throw new BadInputException("The image holds several ramps. Give one at a time, with Views.hyperSlice.");
        }
        CorrectedImage image = Caller.run(
                        (stage, fraction) -> {},
                        name -> Optional.ofNullable(byName.get(name)),
                        host -> CorrectJob.inMemory(corrections, values.withAll(CorrectJob.RAMPS, names), host))
                .get(0);
        PlanarImg<FloatType, FloatArray> planes = new PlanarImg<>(
                Arrays.stream(image.frames()).map(FloatArray::new).toList(),
                new long[] {image.width(), image.height(), image.frames().length},
                new Fraction());
        planes.setLinkedType(new FloatType(planes));
        return planes;
    }
}
