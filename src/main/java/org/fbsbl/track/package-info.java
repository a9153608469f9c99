/** Follows sources through a sequence of estimates, without Spark. Not public API. */
@NullMarked
package org.fbsbl.track;

import org.jspecify.annotations.NullMarked;
