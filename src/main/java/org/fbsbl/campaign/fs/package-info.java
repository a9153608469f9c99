/** Locks, renames, and what else differs between file systems. Not public API. */
@NullMarked
package org.fbsbl.campaign.fs;

import org.jspecify.annotations.NullMarked;
