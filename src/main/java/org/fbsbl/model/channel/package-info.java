/** The paths of a radio channel. Not public API. */
@NullMarked
package org.fbsbl.model.channel;

import org.jspecify.annotations.NullMarked;
