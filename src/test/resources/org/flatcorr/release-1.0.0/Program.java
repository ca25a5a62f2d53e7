import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import org.flatcorr.api.BadInputException;
import org.flatcorr.api.Request;
import org.flatcorr.api.Results;
import org.flatcorr.api.Value;

/** Uses all of the API of FlatCorr 1.0.0, on a folder of simulated ramps and on a stored result. */
public class Program implements BiFunction<Path, Path, String> {
    private final StringBuilder out = new StringBuilder();

    @Override
    public String apply(Path lab, Path stored) {
        Request request = Request.of(List.of(lab.resolve("flats")), List.of(lab.resolve("darks")))
                .with("grid", "4x2")
                .with("drop", "0,0", "1,1");
        AtomicBoolean told = new AtomicBoolean();
        Results fresh = request.run((stage, fraction) -> told.set(true));
        Value gain = fresh.get("gain");
        print("progress was reported", told.get());
        print("the gain is 2.06 " + gain.unit(), Math.abs(gain.value() - 2.06) < 4 * gain.error());
        print("grid", fresh.columns() + "x" + fresh.rows());
        print("dropped", fresh.get("gain", 1, 1).value());
        fresh.save(lab.resolve("result"), true);
        print("saved whole", Results.open(lab.resolve("result")).get("gain").equals(gain));
        print("the basic fit has a kernel", request.with("fit", "basic").run().keys().contains("ipnl_0_0"));
        try {
            request.with("grid", "four");
        } catch (BadInputException e) {
            print("refused", "grid=four");
        }

        Results old = Results.open(stored);
        print("stored keys", old.keys().size());
        print("stored gain", old.get("gain"));
        print("stored kernel", old.get("bfe_0_0"));
        print("stored super-pixel", old.get("alpha_h", 2, 0));
        print("stored statuses", old.status(0, 0) + "; " + old.status(1, 1));
        print("stored verdict", old.verdict().orElse("none"));
        print("stored warnings", old.warnings().size());
        print("a value can be made", new Value(1, 0.5, "e"));
        return out.toString();
    }

    private void print(String what, Object value) {
        out.append(what).append(": ").append(value).append('\n');
    }
}
