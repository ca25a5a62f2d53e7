package org.flatcorr.verify.speed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;

/**
 * Jobs that are timed in turn, round after round, and their rows of the benchmark's table. A shared machine's speed
 * changes from minute to minute, and taking turns keeps that out of the ratios.
 */
final class Trials {
    static final String HEAD =
            "| job | heap | seconds | CPU, s | bytes read, in files' sizes | compared | aim of that |\n|---|---|--:|--:|--:|---|---|";

    interface Launch {
        TimedProcess start() throws IOException;
    }

    /** One job. Its {@code heap} is empty if it is not FlatCorr's, and its {@code bytes} are those of its files. */
    record Trial(String name, String heap, long bytes, Launch launch, List<TimedProcess> runs) {
        /** The medians so far. */
        TimedProcess time() {
            return TimedProcess.median(runs);
        }

        double seconds() {
            return time().seconds();
        }

        String row(String compared, String aim) {
            TimedProcess time = time();
            return Text.format(
                    "| %s | %s | %.2f | %.1f | %s | %s | %s |",
                    name,
                    heap,
                    time.seconds(),
                    time.cpuSeconds(),
                    bytes == 0 ? "" : Text.format("%.2f", time.bytesRead() / bytes),
                    compared,
                    aim);
        }
    }

    private final List<Trial> all = new ArrayList<>();

    Trial add(String name, String heap, long bytes, Launch launch) {
        all.add(new Trial(name, heap, bytes, launch, new ArrayList<>()));
        return all.get(all.size() - 1);
    }

    void run(int rounds, Progress progress) throws IOException {
        for (int round = 0; round < rounds; round++) {
            for (Trial trial : all) {
                progress.report("Timing " + trial.name, 0);
                trial.runs.add(trial.launch.start());
            }
        }
    }
}
