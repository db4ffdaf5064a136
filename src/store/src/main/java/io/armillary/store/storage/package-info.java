/** What the storages do, apart from starting transactions and firing events. */
@NullMarked
package io.armillary.store.storage;

import org.jspecify.annotations.NullMarked;
