/** Physics to a dictionary, and weights back to physics. Not public API. */
@NullMarked
package org.fbsbl.model;

import org.jspecify.annotations.NullMarked;
