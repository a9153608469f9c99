/**
 * Dense real and complex matrices, and the only caller of netlib. Of this package, only {@link
 * org.fbsbl.linalg.Matrix} is public API.
 */
@NullMarked
package org.fbsbl.linalg;

import org.jspecify.annotations.NullMarked;
