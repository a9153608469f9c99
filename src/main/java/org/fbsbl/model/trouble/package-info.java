/** The faults that a simulation gives its frames. Not public API. */
@NullMarked
package org.fbsbl.model.trouble;

import org.jspecify.annotations.NullMarked;
