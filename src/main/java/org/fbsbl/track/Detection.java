package org.fbsbl.track;

/**
 * One source of one frame.
 *
 * @param fixes one for each factor
 * @param logEvidence NaN if it is not known
 */
public record Detection(Factor.Fix[] fixes, double powerDb, double logEvidence) {}
