package org.flatcorr.verify.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.flatcorr.stats.Spread;

/**
 * A process that has run to its end. Only Linux tells the last two numbers; elsewhere they are NaN.
 *
 * @param seconds its time by the clock
 * @param cpuSeconds its CPU time, in its own code and in the system's
 * @param bytesRead all that it asked the system for, cached or not
 */
record TimedProcess(double seconds, double cpuSeconds, double bytesRead) {
    /** Both count the children that have ended. */
    private static final Path STAT = Path.of("/proc/self/stat");

    private static final Path IO = Path.of("/proc/self/io");

    /** Where their user time stands in {@link #STAT}, after the name, in hundredths of a second. System time is next. */
    private static final int CHILDREN_FIELD = 13;

    /** Runs a command with its output in {@code log}; an {@link IOException} if it fails. */
    static TimedProcess run(List<String> command, Path log) throws IOException {
        double cpuBefore = childrenSeconds();
        double bytesBefore = bytesSoFar();
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (process.waitFor() != 0) {
                List<String> lines = Files.readAllLines(log);
                throw new IOException(lines.isEmpty() ? command.get(0) + " failed" : lines.get(lines.size() - 1));
            }
        } catch (InterruptedException e) {
            process.destroy();
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled");
        }
        return new TimedProcess(
                (System.nanoTime() - start) / 1e9, childrenSeconds() - cpuBefore, bytesSoFar() - bytesBefore);
    }

    /** The median of each number over some runs. */
    static TimedProcess median(List<TimedProcess> runs) {
        Function<ToDoubleFunction<TimedProcess>, Double> median =
                number -> Spread.of(runs.stream().mapToDouble(number).toArray()).median();
        return new TimedProcess(
                median.apply(TimedProcess::seconds),
                median.apply(TimedProcess::cpuSeconds),
                median.apply(TimedProcess::bytesRead));
    }

    private static double childrenSeconds() throws IOException {
        if (!Files.isReadable(STAT)) {
            return Double.NaN;
        }
        String stat = Files.readString(STAT);
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return (Long.parseLong(fields[CHILDREN_FIELD]) + Long.parseLong(fields[CHILDREN_FIELD + 1])) / 100.0;
    }

    private static double bytesSoFar() throws IOException {
        return Files.isReadable(IO)
                ? Long.parseLong(
                        Files.readAllLines(IO).get(0).replace("rchar:", "").strip())
                : Double.NaN;
    }
}
