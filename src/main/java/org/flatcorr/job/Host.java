package org.flatcorr.job;

import org.flatcorr.base.Progress;

/** What a job needs from the shell or from ImageJ. */
public interface Host extends Progress {
    /** Shows a warning that does not stop the job. */
    void warn(String message);
}
