/** Queries that run in the background. They and their files are in the database, for any node. */
@NullMarked
package io.armillary.store.job;

import org.jspecify.annotations.NullMarked;
