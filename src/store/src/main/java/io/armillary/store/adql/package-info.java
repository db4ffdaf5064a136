/**
 * Runs ADQL. The query engine reads the records and tests the geometry, and PostgreSQL does the
 * rest.
 */
@NullMarked
package io.armillary.store.adql;

import org.jspecify.annotations.NullMarked;
