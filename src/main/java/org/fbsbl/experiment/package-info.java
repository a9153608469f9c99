/** The paper's experiments, and the benchmark. Not public API. */
@NullMarked
package org.fbsbl.experiment;

import org.jspecify.annotations.NullMarked;
