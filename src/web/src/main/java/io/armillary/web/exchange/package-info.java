/** One request and its answer: settings, bodies, errors, and waiting for clients. */
@NullMarked
package io.armillary.web.exchange;

import org.jspecify.annotations.NullMarked;
