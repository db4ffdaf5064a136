/** The readers who wait for changes, and how changes are written for them. */
@NullMarked
package io.armillary.web.feed;

import org.jspecify.annotations.NullMarked;
