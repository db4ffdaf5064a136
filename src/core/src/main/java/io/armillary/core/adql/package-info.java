/** ADQL: its syntax, and the binding of a query to the published tables. */
@NullMarked
package io.armillary.core.adql;

import org.jspecify.annotations.NullMarked;
