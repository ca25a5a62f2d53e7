package org.flatcorr.job.lab;

import java.util.List;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** Not written yet. */
public final class NoiseJob extends StudyJob {
    public NoiseJob() {
        super(Study.NOISE);
    }

    @Override
    public String summary() {
        return "Not written yet.";
    }

    @Override
    public List<Option<?>> inputs() {
        return List.of();
    }

    @Override
    public List<Option<?>> choices() {
        return List.of();
    }

    @Override
    protected Result measure(OptionValues values, Host host) {
        throw new UnsupportedOperationException();
    }
}
