/** The basic and advanced characterizations of Hirata &amp; Choi 2020, sections 5.1 to 5.3. */
package org.flatcorr.fit.paper;
