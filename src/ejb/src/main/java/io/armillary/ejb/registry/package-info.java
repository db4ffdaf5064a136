/** Start-up, and the parts that all beans share. */
@NullMarked
package io.armillary.ejb.registry;

import org.jspecify.annotations.NullMarked;
