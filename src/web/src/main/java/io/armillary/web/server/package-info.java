/** What every request passes through, and the routes about the server itself. */
@NullMarked
package io.armillary.web.server;

import org.jspecify.annotations.NullMarked;
