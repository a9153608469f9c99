/** WAV and SigMF files, and the frames that are cut from them. Not public API. */
@NullMarked
package org.fbsbl.campaign.recording;

import org.jspecify.annotations.NullMarked;
