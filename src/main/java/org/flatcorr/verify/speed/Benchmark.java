package org.flatcorr.verify.speed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.job.Host;
import org.flatcorr.verify.speed.BenchmarkJob.BenchmarkPart;
import org.flatcorr.verify.speed.Trials.Trial;

/** The measurements of {@link BenchmarkJob}, as a Markdown table. docs/speed.md explains it. */
final class Benchmark {
    private static final String RAMP = "--fit ramp";
    private static final String ADVANCED = "--fit advanced";
    private static final String ONE_THREAD = " --threads 1";
    private static final String REFERENCE = "reference";
    private static final String LARGE = "large";
    private static final int FRAMES = 22;
    private static final int LONG_FRAMES = 66;
    private static final int SMALL_SIDE = 512;
    private static final int CHANNEL = 128;

    /** Makes copies of ramps in another format. */
    private interface Copier {
        RampSet copy(RampSet ramps) throws IOException;
    }

    private final Workbench bench;
    private final int side;
    private final int repeats;
    private final Host host;
    private final Trials trials = new Trials();

    /** The table's rows, which can be written once the trials have run. */
    private final List<Supplier<String>> rows = new ArrayList<>();

    private final RampSet ramps;
    private final Optional<Trial> floor;
    private final Trial plain;

    /** Simulates the reference job. It and its floor are always timed, since the others are set against them. */
    Benchmark(Workbench bench, int side, int repeats, Host host) throws IOException {
        this.bench = bench;
        this.side = side;
        this.repeats = repeats;
        this.host = host;
        ramps = simulated(REFERENCE, side, side, FRAMES, 3);
        floor = possible("The floor", () -> bench.cksum(ramps))
                ? Optional.of(
                        trials.add("cksum of the six files: the floor", "", ramps.bytes(), () -> bench.cksum(ramps)))
                : Optional.empty();
        floor.ifPresent(trial -> rows.add(() -> trial.row("", "")));
        plain = againstFloor(reference(RAMP), "6 or less");
    }

    String run(List<BenchmarkPart> parts) throws IOException {
        if (parts.contains(BenchmarkPart.REFERENCE)) {
            variants();
        }
        if (parts.contains(BenchmarkPart.FILES)) {
            compressed("Rice FITS", bench::asRice);
            compressed("lz4 ASDF", bench::asLz4);
            uncached();
        }
        trials.run(repeats, host);
        List<String> lines = new ArrayList<>(List.of(title(), Trials.HEAD));
        rows.forEach(row -> lines.add(row.get()));
        if (parts.contains(BenchmarkPart.REFERENCE)) {
            boolean same = bench.sameMaps(RAMP, RAMP + ONE_THREAD) && bench.sameMaps(ADVANCED, ADVANCED + ONE_THREAD);
            lines.add("| maps from one thread and from all | | | | | " + (same ? "identical" : "DIFFERENT")
                    + " | identical |");
        }
        bench.delete(REFERENCE);
        if (parts.contains(BenchmarkPart.SIMULATOR)) {
            lines.add(simulator());
        }
        if (parts.contains(BenchmarkPart.MANY)) {
            lines.addAll(many());
        }
        if (parts.contains(BenchmarkPart.FULL)) {
            lines.add(full());
        }
        return String.join("\n", lines);
    }

    private String title() {
        return Text.format(
                "FlatCorr %s, Java %s %s, %d cores. The reference job has 3 flats and 3 darks of %dx%dx%d.\n",
                Version.NUMBER,
                System.getProperty("java.version"),
                bench.javaOptions().isEmpty() ? "without options" : "with the options of this run",
                Runtime.getRuntime().availableProcessors(),
                side,
                side,
                FRAMES);
    }

    private void variants() throws IOException {
        against(plain, reference(RAMP + " --tests"), "1.25 or less");
        against(plain, reference(Text.format("%s --grid %dx%d", RAMP, side / 32, side / 32)), "1.4 or less");
        against(plain, reference(RAMP + " --grid 1x1"), "");
        against(plain, reference(RAMP + ONE_THREAD), "1.7 or more");
        Trial advanced = againstFloor(reference(ADVANCED), "6 or less");
        against(advanced, reference(ADVANCED + " --tests"), "1.25 or less");
        against(advanced, reference(ADVANCED + ONE_THREAD), "1.7 or more");
        int small = Math.min(side, SMALL_SIDE);
        RampSet few = simulated("small", small, small, FRAMES, 3);
        againstFloor(
                job(
                        trials,
                        Text.format("the same exposures at %dx%d", small, small),
                        few,
                        "1g",
                        RAMP + " --name small"),
                "1.5 or less");
    }

    private void compressed(String format, Copier copier) throws IOException {
        host.report("Making copies in " + format, 0);
        RampSet copies;
        try {
            copies = copier.copy(ramps);
        } catch (IOException e) {
            leaveOut(format, e);
            return;
        }
        bench.flush(copies);
        // ASDF has no place for the readout, which the plain files' headers give.
        String readout = " --fast-axis x --channels " + channels(side);
        against(plain, job(trials, "the files as " + format, copies, "1g", RAMP + readout), "2 or less");
    }

    /** These runs leave the files in the cache again. */
    private void uncached() {
        Trials.Launch fromDisk = () -> {
            bench.uncache(ramps);
            return bench.cksum(ramps);
        };
        if (floor.isEmpty() || !possible("Reading from the disk", fromDisk)) {
            return;
        }
        Trial disk = trials.add("cksum of the files, not cached", "", ramps.bytes(), fromDisk);
        Trial fit = trials.add("the files not cached", "1g", ramps.bytes(), () -> {
            bench.uncache(ramps);
            return bench.characterize(ramps, "1g", RAMP);
        });
        rows.add(() -> disk.row("", ""));
        rows.add(() -> fit.row(
                Text.format(
                        "%.0f%% of the speed of %s",
                        100 * Math.max(disk.seconds(), plain.seconds()) / fit.seconds(),
                        disk.seconds() > plain.seconds() ? "that cksum" : RAMP),
                "80% or more"));
    }

    private String simulator() throws IOException {
        Trials once = new Trials();
        String options = Text.format("--size %d --frames %d --flats 1 --darks 0", side, LONG_FRAMES);
        Trial trial = once.add(
                "simulate one flat of " + LONG_FRAMES + " frames", "1g", 0, () -> bench.simulate(LARGE, "1g", options));
        once.run(1, host);
        return trial.row(timesTheFloor(trial), "");
    }

    /** Halves the exposures, the frames and the pixels in turn. */
    private List<String> many() throws IOException {
        int height = Math.max(128, side / 8);
        RampSet set = simulated(LARGE, side, height, LONG_FRAMES, 50);
        Trials once = new Trials();
        Trial all = job(
                once,
                Text.format("50 flats and 50 darks of %dx%dx%d", side, height, LONG_FRAMES),
                set,
                "2g",
                "--range 2,65");
        List<Trial> halves = List.of(
                job(once, "half of those exposures", set.first(25), "2g", "--range 2,65"),
                job(once, "half of those frames", set, "2g", "--range 2,33"),
                job(once, "half of those pixels", set, "2g", "--range 2,65 --roi 0,0," + side + "," + height / 2));
        once.run(1, host);
        return Stream.concat(
                        Stream.of(all.row("", "")),
                        halves.stream()
                                .map(half -> half.row(
                                        Text.format(
                                                "%.2f of the CPU time",
                                                half.time().cpuSeconds()
                                                        / all.time().cpuSeconds()),
                                        "")))
                .toList();
    }

    /** Ten times the data of the reference job. */
    private String full() throws IOException {
        RampSet set = simulated(LARGE, side, side, LONG_FRAMES, 10);
        Trials once = new Trials();
        Trial full = job(once, "10 flats and 10 darks of " + LONG_FRAMES + " frames", set, "2g", RAMP);
        once.run(1, host);
        return full.row(
                Text.format(
                        "%.1f times the CPU time of %s",
                        full.time().cpuSeconds() / plain.time().cpuSeconds(), RAMP),
                "10 or less");
    }

    private Trial reference(String options) {
        return job(trials, options, ramps, "1g", options);
    }

    private Trial job(Trials among, String name, RampSet files, String heap, String options) {
        return among.add(name, heap, files.bytes(), () -> bench.characterize(files, heap, options));
    }

    private void against(Trial base, Trial trial, String aim) {
        rows.add(() -> trial.row(Text.format("%.2f times %s", trial.seconds() / base.seconds(), base.name()), aim));
    }

    private Trial againstFloor(Trial trial, String aim) {
        rows.add(() -> trial.row(timesTheFloor(trial), aim));
        return trial;
    }

    private String timesTheFloor(Trial trial) {
        return floor.map(cksum -> Text.format("%.1f times the floor", trial.seconds() / cksum.seconds()))
                .orElse("");
    }

    /** So many flats, and as many darks. */
    private RampSet simulated(String name, int width, int height, int frames, int exposures) throws IOException {
        String options = Text.format(
                "--size %dx%d --frames %d --flats %d --darks %d", width, height, frames, exposures, exposures);
        host.report("Simulating " + options, 0);
        bench.simulate(name, "2g", options + " --channels " + channels(width));
        RampSet set = bench.ramps(name);
        bench.flush(set);
        return set;
    }

    private static int channels(int width) {
        return width % CHANNEL == 0 ? width / CHANNEL : 1;
    }

    /** Whether a process can be run on this machine. If not, the user is told what is left out. */
    private boolean possible(String what, Trials.Launch launch) {
        try {
            launch.start();
            return true;
        } catch (IOException e) {
            leaveOut(what, e);
            return false;
        }
    }

    private void leaveOut(String what, IOException cause) {
        host.warn(what + " is not timed, since a tool for it could not be run: " + cause.getMessage());
    }
}
