package org.fbsbl.model;

import org.fbsbl.solver.Estimate;

/** All that is known of a frame once it is solved. */
public record SolvedFrame(
    Estimate estimate, Recovery recovery, Frame.Truth truth, Scores scores, double microseconds) {}
