/** The embedded PostgreSQL, its backups, and how to reach any database. */
@NullMarked
package io.armillary.cli.database;

import org.jspecify.annotations.NullMarked;
