/** A run over input files, and the output folder that it keeps. Not public API. */
@NullMarked
package org.fbsbl.campaign;

import org.jspecify.annotations.NullMarked;
