/** What all frames share: the operator, its blocks and their correlation. Not public API. */
@NullMarked
package org.fbsbl.solver.dictionary;

import org.jspecify.annotations.NullMarked;
