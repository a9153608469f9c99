/** Between users' files and Parquet tables: import and export. Not public API. */
@NullMarked
package org.fbsbl.exchange;

import org.jspecify.annotations.NullMarked;
