/** Each pixel's raw value at the reset. */
package org.flatcorr.result.section.pedestal;
