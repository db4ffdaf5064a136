/** Reads the dimension records of the Python Butler's own databases. */
@NullMarked
package io.armillary.cli.butler;

import org.jspecify.annotations.NullMarked;
