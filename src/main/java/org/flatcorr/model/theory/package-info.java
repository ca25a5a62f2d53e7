/** The correlations that a detector should show: the master equation (eq. 51), and its solution to all orders. */
package org.flatcorr.model.theory;
