/** The commands. Their names, flags and exit statuses are public; these classes are not. */
@NullMarked
package org.fbsbl.cli;

import org.jspecify.annotations.NullMarked;
