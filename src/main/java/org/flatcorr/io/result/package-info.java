/** The result folder. docs/results.md describes its files. */
package org.flatcorr.io.result;
