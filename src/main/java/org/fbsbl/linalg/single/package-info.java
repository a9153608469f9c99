/** Inner loops in single precision, for scans that only rank. Not public API. */
@NullMarked
package org.fbsbl.linalg.single;

import org.jspecify.annotations.NullMarked;
