/**
 * The estimators of Hirata &amp; Choi 2020, section 5: medians, inter-quantile variances and clipped correlations.
 * {@link org.flatcorr.measure.paper.PaperProbe} takes what a {@link org.flatcorr.measure.paper.PaperPlan} asks for, and
 * gives the {@link org.flatcorr.measure.paper.PaperStatistics} of each tile.
 */
package org.flatcorr.measure.paper;
