/** What the job needs of Parquet beyond Spark's public API, for speed. */
@NullMarked
package org.fbsbl.parquet;

import org.jspecify.annotations.NullMarked;
