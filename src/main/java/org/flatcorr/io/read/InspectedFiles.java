package org.flatcorr.io.read;

import java.util.List;
import org.flatcorr.io.read.detect.Inspection;

/** How some files were understood, with a message for each that was refused. Closing it closes the ramps. */
public record InspectedFiles(List<Inspection> ramps, List<String> refusals, List<String> warnings)
        implements AutoCloseable {
    @Override
    public void close() {
        ramps.forEach(inspection -> inspection.ramp().close());
    }
}
