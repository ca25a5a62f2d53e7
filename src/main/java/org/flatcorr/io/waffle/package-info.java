/** solid-waffle's configuration files and output tables. */
package org.flatcorr.io.waffle;
