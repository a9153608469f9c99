/** Frames from the arrays of MATLAB, NumPy and HDF5 files. Not public API. */
@NullMarked
package org.fbsbl.campaign.arrays;

import org.jspecify.annotations.NullMarked;
