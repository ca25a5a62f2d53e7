package org.flatcorr.model;

/** How charge is read out as signal: S(Q), of which eq. 7 of Hirata &amp; Choi 2020 is the simplest form. */
public interface Transfer {
    /** The signal in DN for a charge in e. */
    double signal(double charge);

    /** The slope dS/dQ in DN/e at a charge in e. */
    double response(double charge);
}
