/**
 * The basic and advanced characterizations of Hirata &amp; Choi 2020, sections 5.1 to 5.3, by the paper's first-order
 * equations or by the all-order model. {@link org.flatcorr.fit.paper.PaperFit} is the way in.
 */
package org.flatcorr.fit.paper;
