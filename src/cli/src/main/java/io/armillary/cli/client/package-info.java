/** Talks to a registry over HTTP. */
@NullMarked
package io.armillary.cli.client;

import org.jspecify.annotations.NullMarked;
