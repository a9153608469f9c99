/** Holds a job's description of its array against its near relatives, on a few strong frames. */
@NullMarked
package org.fbsbl.description;

import org.jspecify.annotations.NullMarked;
