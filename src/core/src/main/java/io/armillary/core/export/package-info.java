/** The Butler's export files: reading them, upgrading old ones, and writing them. */
@NullMarked
package io.armillary.core.export;

import org.jspecify.annotations.NullMarked;
