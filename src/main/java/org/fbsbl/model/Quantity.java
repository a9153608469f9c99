package org.fbsbl.model;

import org.jspecify.annotations.Nullable;

/**
 * A list in the estimates that has one value for each component.
 *
 * @param unit what a value is multiplied by to match the label
 * @param ranked whether the strongest component comes first
 * @param truth the input's column with the true values, if there can be one
 */
public record Quantity(
    String column, String label, double unit, boolean ranked, @Nullable String truth) {}
