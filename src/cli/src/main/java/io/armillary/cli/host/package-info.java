/** The files and processes of a server on this machine. */
@NullMarked
package io.armillary.cli.host;

import org.jspecify.annotations.NullMarked;
