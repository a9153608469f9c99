/** Seeded synthetic frames with their truth. Not public API. */
@NullMarked
package org.fbsbl.simulate;

import org.jspecify.annotations.NullMarked;
