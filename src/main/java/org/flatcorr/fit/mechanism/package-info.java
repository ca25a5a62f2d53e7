/** The three tests of Hirata &amp; Choi 2020, section 5.5, which tell the BFE from non-linear IPC. */
package org.flatcorr.fit.mechanism;
