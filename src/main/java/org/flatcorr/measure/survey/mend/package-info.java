/**
 * What is done about the survey's findings: cubes are turned round and split, spoilt frames and exposures are set aside,
 * and the time of the reset is settled. Frames keep their numbers. See docs/input-checks.md.
 */
package org.flatcorr.measure.survey.mend;
