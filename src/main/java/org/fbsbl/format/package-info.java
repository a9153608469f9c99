/** Arrays in the files that NumPy, MATLAB and spreadsheets write. Not public API. */
@NullMarked
package org.fbsbl.format;

import org.jspecify.annotations.NullMarked;
