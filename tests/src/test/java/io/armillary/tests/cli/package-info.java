/** The commands, as a user runs them. */
@NullMarked
package io.armillary.tests.cli;

import org.jspecify.annotations.NullMarked;
