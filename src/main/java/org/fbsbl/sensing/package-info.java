/** Angles and delays without Spark: the public API of the doa and channel models. */
@NullMarked
package org.fbsbl.sensing;

import org.jspecify.annotations.NullMarked;
