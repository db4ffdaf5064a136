/** The protocol of the Python Butler's HTTP client, under /butler. */
@NullMarked
package io.armillary.web.butler;

import org.jspecify.annotations.NullMarked;
