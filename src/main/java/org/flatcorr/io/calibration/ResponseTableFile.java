package org.flatcorr.io.calibration;

import java.io.IOException;
import java.nio.file.Path;
import org.flatcorr.base.Text;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.store.TableWriter;
import org.flatcorr.stats.Estimate;

/**
 * {@code response_curve.csv}: the detector's response curve, as electrons and local gain against DN, with their errors.
 */
final class ResponseTableFile {
    static final String NAME = "response_curve.csv";

    private ResponseTableFile() {}

    /** Writes the file, and says what it holds. */
    static String write(Path file, ResponseCurve curve) throws IOException {
        double[] signal = curve.signal();
        try (TableWriter table = new TableWriter(file)) {
            table.text("measured_dn,linear_dn,electrons,electrons_error,gain,gain_error\n");
            for (int i = 0; i < signal.length; i++) {
                Estimate electrons = curve.electrons().get(i);
                Estimate gain = curve.gain().get(i);
                table.number(signal[i]).put(',');
                table.number(electrons.value() / curve.gain().get(0).value()).put(',');
                table.number(electrons.value())
                        .put(',')
                        .number(electrons.error())
                        .put(',');
                table.number(gain.value()).put(',').number(gain.error()).put('\n');
            }
        }
        return Text.format(
                "electrons and local gain against DN, measured from %.0f to %.0f DN above the reset level",
                curve.measuredFrom(), signal[signal.length - 1]);
    }
}
