/** Crashes, races, several nodes and backups, on real processes. */
@NullMarked
package io.armillary.tests.operations;

import org.jspecify.annotations.NullMarked;
