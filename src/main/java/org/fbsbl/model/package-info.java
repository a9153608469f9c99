/** What a model is, and what the models share. Each has a package of its own. Not public API. */
@NullMarked
package org.fbsbl.model;

import org.jspecify.annotations.NullMarked;
