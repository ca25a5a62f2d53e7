/**
 * The estimators of Hirata &amp; Choi 2020, section 5: medians, inter-quantile variances and clipped correlations.
 */
package org.flatcorr.measure.paper;
