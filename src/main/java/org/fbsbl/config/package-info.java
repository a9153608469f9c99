/** What users write, the files that it names, and the limits on both. Not public API. */
@NullMarked
package org.fbsbl.config;

import org.jspecify.annotations.NullMarked;
