package org.flatcorr.cli;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.job.Job;
import org.flatcorr.job.batch.BatchJob;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.job.command.CombineJob;
import org.flatcorr.job.command.CorrelateJob;
import org.flatcorr.job.command.DemoJob;
import org.flatcorr.job.command.ExportJob;
import org.flatcorr.job.command.InspectJob;
import org.flatcorr.job.command.PredictJob;
import org.flatcorr.job.command.RunJob;
import org.flatcorr.job.command.SimulateJob;
import org.flatcorr.verify.accuracy.ValidateJob;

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
