/** SQL text, values, connections and errors. */
@NullMarked
package io.armillary.store.sql;

import org.jspecify.annotations.NullMarked;
