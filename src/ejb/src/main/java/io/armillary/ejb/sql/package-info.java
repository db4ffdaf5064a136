/** SQL text, values, connections and errors. */
@NullMarked
package io.armillary.ejb.sql;

import org.jspecify.annotations.NullMarked;
