package org.flatcorr.job;

import java.util.ArrayList;
import java.util.List;

/** Every job, in the order of the shell's help. */
public final class Jobs {
    private Jobs() {}

    public static List<Job<?>> all() {
        List<Job<?>> jobs = new ArrayList<>();
        jobs.add(new DemoJob());
        jobs.add(new CharacterizeJob());
        jobs.add(new RunJob());
        jobs.add(new BatchJob());
        jobs.add(new CombineJob());
        jobs.add(new ExportJob());
        jobs.add(new InspectJob());
        jobs.add(new SimulateJob());
        jobs.add(new CorrelateJob());
        jobs.add(new PredictJob());
        jobs.add(new ValidateJob());
        return jobs;
    }
}
