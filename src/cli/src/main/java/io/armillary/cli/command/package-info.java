/** The commands of the armillary script. */
@NullMarked
package io.armillary.cli.command;

import org.jspecify.annotations.NullMarked;
