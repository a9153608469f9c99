/** Directions of arrival at a sensor array. Not public API. */
@NullMarked
package org.fbsbl.model.doa;

import org.jspecify.annotations.NullMarked;
