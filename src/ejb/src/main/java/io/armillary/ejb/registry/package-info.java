/** Start-up: the pools, the transactions and the store that all beans share. */
@NullMarked
package io.armillary.ejb.registry;

import org.jspecify.annotations.NullMarked;
