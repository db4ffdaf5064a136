/** A bound ADQL query: its tables, joins and typed expressions, and what those compute. */
@NullMarked
package io.armillary.core.algebra;

import org.jspecify.annotations.NullMarked;
