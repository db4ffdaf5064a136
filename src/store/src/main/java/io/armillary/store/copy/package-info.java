/**
 * Copies a whole registry from one database to another. It needs no Hibernate, so that the command
 * line can run it.
 */
@NullMarked
package io.armillary.store.copy;

import org.jspecify.annotations.NullMarked;
