/** Plans and runs: what is new in the input, solved step by step. Not public API. */
@NullMarked
package org.fbsbl.campaign;

import org.jspecify.annotations.NullMarked;
