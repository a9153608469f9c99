/** Folders of Parquet files in which a log says which files count. */
@NullMarked
package org.fbsbl.campaign.lake;

import org.jspecify.annotations.NullMarked;
