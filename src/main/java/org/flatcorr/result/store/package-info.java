/** JSON and tables, so that a section of a result can store itself without knowing the result folder. */
package org.flatcorr.result.store;
