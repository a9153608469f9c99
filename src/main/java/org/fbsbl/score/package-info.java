/** How good an estimate is, given the truth. Not public API. */
@NullMarked
package org.fbsbl.score;

import org.jspecify.annotations.NullMarked;
