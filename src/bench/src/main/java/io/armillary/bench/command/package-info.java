/** What this module adds to the command line: {@code bench}, and the survey of {@code --demo}. */
@NullMarked
package io.armillary.bench.command;

import org.jspecify.annotations.NullMarked;
