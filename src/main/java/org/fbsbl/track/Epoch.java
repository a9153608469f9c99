package org.fbsbl.track;

import java.util.List;

/** One frame of a sequence. */
public record Epoch(double time, List<Detection> detections) {}
