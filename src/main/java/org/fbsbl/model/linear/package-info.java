/** Y = Φ X + V for a dictionary of the user's. Not public API. */
@NullMarked
package org.fbsbl.model.linear;

import org.jspecify.annotations.NullMarked;
