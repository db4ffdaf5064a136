/** Runs the WAR on Payara Micro, with its database. */
@NullMarked
package io.armillary.cli.server;

import org.jspecify.annotations.NullMarked;
