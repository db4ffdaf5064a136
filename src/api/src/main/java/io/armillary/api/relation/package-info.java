/** Relations: descriptions of rows, which storages make and the query engine plans and runs. */
@NullMarked
package io.armillary.api.relation;

import org.jspecify.annotations.NullMarked;
