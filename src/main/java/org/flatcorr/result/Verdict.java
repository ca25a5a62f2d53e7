package org.flatcorr.result;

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
}
