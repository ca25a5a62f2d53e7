package org.flatcorr.result;

import java.io.IOException;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;

/**
 * What causes the inter-pixel non-linearity.
 *
 * @param statement one or two sentences that can be quoted
 * @param bfeSigma the significance of the brighter-fatter effect, in standard deviations
 * @param nlIpcSigma the significance of non-linear IPC
 */
public record Verdict(Kind kind, String statement, double bfeSigma, double nlIpcSigma) {
    /** The possible findings; files hold the name in lower case. */
    public enum Kind {
        BFE,
        NLIPC,
        MIXED,
        NONE,
        INCONCLUSIVE
    }

    /** Writes the members {@code verdict} and {@code verdict_detail}. */
    public void store(JsonOutput json) throws IOException {
        json.word("verdict", kind)
                .object(
                        "verdict_detail",
                        () -> json.text("statement", statement)
                                .number("bfe_sigma", bfeSigma)
                                .number("nlipc_sigma", nlIpcSigma));
    }

    /** Reads what {@link #store} wrote into {@code parent}. */
    public static Verdict load(JsonNode parent) {
        JsonNode detail = parent.get("verdict_detail");
        return new Verdict(
                parent.word("verdict", Kind.class),
                detail.text("statement"),
                detail.number("bfe_sigma"),
                detail.number("nlipc_sigma"));
    }
}
