/** Turns a query into steps: SQL where the database can decide, and Java where only it can. */
@NullMarked
package io.armillary.store.plan;

import org.jspecify.annotations.NullMarked;
