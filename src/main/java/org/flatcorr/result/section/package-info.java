/** The parts that only some results have. Each knows how it is stored, combined and shown. */
package org.flatcorr.result.section;
