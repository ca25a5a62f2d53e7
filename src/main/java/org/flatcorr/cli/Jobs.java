package org.flatcorr.cli;

import java.util.List;
import org.flatcorr.job.Job;
import org.flatcorr.job.batch.BatchJob;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.job.command.CombineJob;
import org.flatcorr.job.command.CorrectJob;
import org.flatcorr.job.command.CorrelateJob;
import org.flatcorr.job.command.DemoJob;
import org.flatcorr.job.command.ExportJob;
import org.flatcorr.job.command.InspectJob;
import org.flatcorr.job.command.PredictJob;
import org.flatcorr.job.command.RunJob;
import org.flatcorr.job.command.SimulateJob;
import org.flatcorr.job.lab.DiffusionJob;
import org.flatcorr.job.lab.LinearityJob;
import org.flatcorr.job.lab.NoiseJob;
import org.flatcorr.job.lab.SinglePixelResetJob;
import org.flatcorr.verify.accuracy.ValidateJob;
import org.flatcorr.verify.speed.BenchmarkJob;

/** Every job, in the order of the shell's help. */
final class Jobs {
    private Jobs() {}

    static List<Job<?>> all() {
        return List.of(
                new DemoJob(),
                new CharacterizeJob(),
                new DiffusionJob(),
                new SinglePixelResetJob(),
                new NoiseJob(),
                new LinearityJob(),
                new RunJob(),
                new BatchJob(),
                new CombineJob(),
                new ExportJob(),
                new CorrectJob(),
                new InspectJob(),
                new SimulateJob(),
                new CorrelateJob(),
                new PredictJob(),
                new ValidateJob(),
                new BenchmarkJob(Main.class));
    }
}
