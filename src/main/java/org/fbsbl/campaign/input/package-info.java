/** A campaign's input files, of whichever kind, as one table of frames. Not public API. */
@NullMarked
package org.fbsbl.campaign.input;

import org.jspecify.annotations.NullMarked;
