/** Runs the built product as real processes. */
@NullMarked
package io.armillary.tests.process;

import org.jspecify.annotations.NullMarked;
