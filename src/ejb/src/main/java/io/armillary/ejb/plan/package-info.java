/** Turns relations into steps: SQL where the database can decide, and Java where only it can. */
@NullMarked
package io.armillary.ejb.plan;

import org.jspecify.annotations.NullMarked;
