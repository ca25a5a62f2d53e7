package org.flatcorr.job;

import org.flatcorr.base.Progress;
import org.flatcorr.io.read.frame.ForeignOpener;

/** What a job needs from the shell or from ImageJ. */
public interface Host extends Progress {
    /** Shows a warning that does not stop the job. */
    void warn(String message);

    /** Opens the images that only this host can. */
    default ForeignOpener opener() {
        return ForeignOpener.NONE;
    }
}
