/** The stored definitions of governor values. */
@NullMarked
package io.armillary.store.definition;

import org.jspecify.annotations.NullMarked;
