package org.flatcorr.result.section;

import java.io.IOException;
import java.util.List;
import org.apache.commons.math3.special.Gamma;
import org.flatcorr.base.Text;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/** How well the model describes the statistics pooled over the detector. */
public record Goodness(double chiSquared, int degreesOfFreedom) implements Section {
    public static final SectionKind<Goodness> KIND =
            new SectionKind<>(Goodness.class, "goodness", List.of(), Goodness::load, Goodness::combine);

    /** The goodness of independent fits together. */
    public static Goodness sum(List<Goodness> parts) {
        return new Goodness(
                parts.stream().mapToDouble(Goodness::chiSquared).sum(),
                parts.stream().mapToInt(Goodness::degreesOfFreedom).sum());
    }

    /** The chance of a worse fit if the model is right. */
    public double probability() {
        return degreesOfFreedom < 1 ? 1 : Gamma.regularizedGammaQ(degreesOfFreedom / 2.0, chiSquared / 2);
    }

    @Override
    public SectionKind<Goodness> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return List.of(Text.format(
                "Chi-squared %.1f for %d degrees of freedom (p = %.2g)", chiSquared, degreesOfFreedom, probability()));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json().number("chi_squared", chiSquared).integer("degrees_of_freedom", degreesOfFreedom);
    }

    private static Goodness load(SectionInput in) {
        return new Goodness(in.json().number("chi_squared"), in.json().integer("degrees_of_freedom"));
    }

    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND).map(Goodness::sum).map(combined::with).orElse(combined);
    }
}
