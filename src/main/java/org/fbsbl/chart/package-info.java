/** Charts as data, for the models and the pages. Not public API. */
@NullMarked
package org.fbsbl.chart;

import org.jspecify.annotations.NullMarked;
