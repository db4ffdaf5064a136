/**
 * Times the product through HTTP, beside a bare COPY and plain PostGIS on the same database server.
 */
@NullMarked
package io.armillary.bench.timing;

import org.jspecify.annotations.NullMarked;
