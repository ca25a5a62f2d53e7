package org.flatcorr.plugin;

import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.plugin.dialog.Action;
import org.scijava.plugin.Parameter;

/** A command that makes a result of ramps, and so takes {@link ReadOptions#ALL} and a number of threads. */
public abstract class ReadingCommand extends ResultCommand {
    @Parameter(required = false, persist = false)
    Object threads,
            bad_pixels,
            polarity,
            border,
            reference_columns,
            channels,
            fast_axis,
            read_pattern,
            groups,
            hdu,
            ramp_length,
            reverse_frames,
            stripe;

    protected ReadingCommand(Action<?> action) {
        super(action);
    }
}
