/** The output folder. No other package knows its format. Not public API. */
@NullMarked
package org.fbsbl.campaign.store;

import org.jspecify.annotations.NullMarked;
