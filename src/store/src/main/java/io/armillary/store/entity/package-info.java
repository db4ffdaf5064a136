/** JPA entities: written for the fixed tables, and generated for a universe's. */
@NullMarked
package io.armillary.store.entity;

import org.jspecify.annotations.NullMarked;
