/** Many detectors in one call. */
package org.flatcorr.job.batch;
