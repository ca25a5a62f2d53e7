package org.flatcorr.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.job.Host;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.job.lab.DiffusionJob;
import org.flatcorr.job.lab.LinearityJob;
import org.flatcorr.job.lab.NoiseJob;
import org.flatcorr.job.lab.SinglePixelResetJob;
import org.flatcorr.job.lab.StudyJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;

/**
 * A measurement to be run: a characterization, or one of the commands that go with it. It is immutable: each method gives a new request.
 *
 * <pre>{@code
 * Results results = Request.of(flats, darks).with("grid", "32x32").run();
 * double gain = results.get("gain").value();
 * }</pre>
 */
public final class Request {
    /** A command, with the options that {@link #with} may set. */
    private record Work(List<Option<?>> options, BiFunction<OptionValues, Host, Result> analysis) {
        static Work of(StudyJob job) {
            return new Work(joined(job.inputs(), job.choices()), job::analyse);
        }

        private static List<Option<?>> joined(List<Option<?>> inputs, List<Option<?>> choices) {
            return Stream.of(inputs, choices, ReadOptions.ALL, List.<Option<?>>of(AnalysisOptions.THREADS))
                    .flatMap(List::stream)
                    .toList();
        }
    }

    private static final Work CHARACTERIZE =
            new Work(Work.joined(List.of(), AnalysisOptions.ALL), CharacterizeJob::analyse);

    private final Work work;
    private final OptionValues values;
    private final ForeignOpener images;

    private Request(Work work, OptionValues values, ForeignOpener images) {
        this.work = work;
        this.values = values;
        this.images = images;
    }

    /**
     * A characterization of these files, folders, list files or glob patterns, with every option at its default. There
     * may be no darks.
     */
    public static Request of(List<Path> flats, List<Path> darks) {
        return blank(CHARACTERIZE).reading(ReadOptions.FLATS, flats).reading(ReadOptions.DARKS, darks);
    }

    /** Quantum yield and charge diffusion, from flats in visible light and the folder of an {@code infrared} result. */
    public static Request diffusion(Path infrared, List<Path> flats, List<Path> darks) {
        return blank(Work.of(new DiffusionJob()))
                .reading(DiffusionJob.INFRARED, List.of(infrared))
                .reading(ReadOptions.FLATS, flats)
                .reading(ReadOptions.DARKS, darks);
    }

    /** The IPC from exposures in which single pixels were reset. */
    public static Request singlePixelReset(List<Path> files) {
        return blank(Work.of(new SinglePixelResetJob())).reading(SinglePixelResetJob.FILES, files);
    }

    /** Bias, noise and dark current. */
    public static Request noise(List<Path> darks) {
        return blank(Work.of(new NoiseJob())).reading(ReadOptions.DARKS, darks);
    }

    /** Each pixel's linearity correction and saturation level. */
    public static Request linearity(List<Path> flats, List<Path> darks) {
        return blank(Work.of(new LinearityJob()))
                .reading(ReadOptions.FLATS, flats)
                .reading(ReadOptions.DARKS, darks);
    }

    private static Request blank(Work work) {
        return new Request(work, OptionValues.NONE, ForeignOpener.NONE);
    }

    private Request reading(Option<?> input, List<Path> paths) {
        return new Request(
                work, values.withText(input, paths.stream().map(Path::toString).toList()), images);
    }

    /**
     * A characterization of these images, with every option at its default. There may be no darks. The result is that of the
     * same pixels in a file without a header: the border and the polarity are detected, and the frames are taken as
     * evenly spaced, unless options such as {@code border} and {@code read-pattern} say otherwise.
     *
     * <p>Each image is one exposure in DN, with axes x, y and frame; a fourth axis counts several exposures. Positions
     * count from the image's minimum, wherever that lies. The images are never copied whole, changed or closed. They
     * are read during {@link #run()}, by several threads, each through its own random access. Messages and results
     * name them {@code image:flat 1}, {@code image:dark 1} and so on.
     *
     * @throws BadInputException if there is no flat, or an image has no pixels or only one frame
     */
    public static Request ofImages(
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> flats,
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> darks) {
        if (flats.isEmpty()) {
            throw new BadInputException("There are no flats. Give an image for each.");
        }
        Map<String, RandomAccessibleInterval<? extends RealType<?>>> byName = new HashMap<>();
        OptionValues values = OptionValues.NONE
                .withText(ReadOptions.FLATS, register("flat", flats, byName))
                .withText(ReadOptions.DARKS, register("dark", darks, byName));
        return new Request(CHARACTERIZE, values, name -> Optional.ofNullable(byName.get(name)));
    }

    /**
     * This request with images in place of the files of one input: {@code flats}, {@code darks} or {@code files}. They
     * are taken as by {@link #ofImages}.
     *
     * @throws BadInputException if the command has no such input, or an image is no ramp
     */
    public Request withImages(String input, List<? extends RandomAccessibleInterval<? extends RealType<?>>> ramps) {
        List<Option<?>> inputs = work.equals(CHARACTERIZE)
                ? List.of(ReadOptions.FLATS, ReadOptions.DARKS)
                : work.options.stream().filter(Option::takesRamps).toList();
        Map<String, RandomAccessibleInterval<? extends RealType<?>>> byName = new HashMap<>();
        return new Request(
                work,
                values.withText(Caller.option(inputs, input), register(input.replaceFirst("s$", ""), ramps, byName)),
                name -> byName.containsKey(name) ? Optional.of(byName.get(name)) : images.open(name));
    }

    /** Puts each image in {@code byName}, and gives the names in order. */
    static List<String> register(
            String kind,
            List<? extends RandomAccessibleInterval<? extends RealType<?>>> images,
            Map<String, RandomAccessibleInterval<? extends RealType<?>>> byName) {
        List<String> names = new ArrayList<>();
        for (int number = 1; number <= images.size(); number++) {
            RandomAccessibleInterval<? extends RealType<?>> image = images.get(number - 1);
            String name = ForeignOpener.IMAGE_PREFIX + kind + " " + number;
            if (image.numDimensions() < 3
                    || Intervals.isEmpty(image)
                    || image.size() == image.dimension(0) * image.dimension(1)) {
                throw new BadInputException(name + ": its size is " + Arrays.toString(image.dimensionsAsLongArray())
                        + ", which is not that of a ramp. Give an image with axes x, y and frame.");
            }
            // The reader closes an image that can be closed. It cannot reach the caller's through a view.
            List<RandomAccessibleInterval<? extends RealType<?>>> exposures = exposures(name, Views.zeroMin(image));
            for (int i = 0; i < exposures.size(); i++) {
                names.add(exposures.size() == 1 ? name : name + " (ramp " + (i + 1) + ")");
                byName.put(names.get(names.size() - 1), exposures.get(i));
            }
        }
        return names;
    }

    /** An image cut along the axis that counts exposures. The reader would choose that axis by the pixels. */
    private static List<RandomAccessibleInterval<? extends RealType<?>>> exposures(
            String name, RandomAccessibleInterval<? extends RealType<?>> image) {
        int[] axes = IntStream.range(2, image.numDimensions())
                .filter(axis -> image.dimension(axis) > 1)
                .toArray();
        if (axes.length > 2) {
            throw new BadInputException(name + ": it has " + image.numDimensions()
                    + " axes. Give an image with axes x, y, frame and perhaps ramp.");
        }
        return axes.length < 2
                ? List.of(image)
                : LongStream.range(0, image.dimension(axes[1]))
                        .<RandomAccessibleInterval<? extends RealType<?>>>mapToObj(
                                exposure -> Views.hyperSlice(image, axes[1], exposure))
                        .toList();
    }

    /**
     * This request with one option of its command set, as in {@code with("fit", "advanced")}. A switch takes
     * {@code "true"} or {@code "false"}.
     *
     * @throws BadInputException if there is no such option, or it does not take these values
     */
    public Request with(String name, String... texts) {
        return new Request(work, Caller.with(values, work.options, name, texts), images);
    }

    /**
     * Does the work, and writes no result. Interrupting the calling thread cancels it.
     *
     * @throws BadInputException if the files, images or options cannot be used
     * @throws CancellationException if the thread was interrupted
     */
    public Results run() {
        return run((stage, fraction) -> {});
    }

    /** As {@link #run()}, telling {@code progress}, from any thread, each stage and how much of it is done (0 to 1). */
    public Results run(ObjDoubleConsumer<String> progress) {
        return new Results(new Handover(
                Caller.run(progress, images, host -> work.analysis.apply(values, host)), Optional.empty(), images));
    }
}
