package org.flatcorr.job;

import java.nio.file.Path;
import org.flatcorr.option.Option;
import org.flatcorr.option.Syntax;

/** The options of every job that writes a folder. */
public final class OutputOptions {
    public static final Option<Path> OUT =
            Option.of("out", Syntax.folder("DIR"), "The folder to write to. It is created if need be.");
    public static final Option<Boolean> OVERWRITE =
            Option.flag("overwrite", "Replaces an earlier result in the output folder. Other files there are kept.");

    private OutputOptions() {}
}
