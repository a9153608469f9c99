/** From a job file to validated, immutable settings. Not public API. */
@NullMarked
package org.fbsbl.job;

import org.jspecify.annotations.NullMarked;
