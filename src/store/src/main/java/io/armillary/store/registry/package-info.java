/** Opening a registry, and what concerns it as a whole. */
@NullMarked
package io.armillary.store.registry;

import org.jspecify.annotations.NullMarked;
