/** Random numbers that do not depend on the order in which threads ask for them. */
package org.flatcorr.simulate.random;
