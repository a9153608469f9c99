/** Sensors in space, and the coordinates that they give a source. Not public API. */
@NullMarked
package org.fbsbl.model.array;

import org.jspecify.annotations.NullMarked;
