/** Offline HTML pages of tables and charts. Not public API. */
@NullMarked
package org.fbsbl.report;

import org.jspecify.annotations.NullMarked;
