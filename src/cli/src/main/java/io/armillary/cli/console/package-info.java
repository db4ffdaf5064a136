/** What a command shows to a person, and how it ends. */
@NullMarked
package io.armillary.cli.console;

import org.jspecify.annotations.NullMarked;
