/** Frames in, estimates out, and their summaries, on Spark's Dataset API. */
@NullMarked
package org.fbsbl.spark;

import org.jspecify.annotations.NullMarked;
