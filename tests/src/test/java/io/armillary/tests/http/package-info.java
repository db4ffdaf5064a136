/** The routes, their formats and errors, access and limits, on real servers. */
@NullMarked
package io.armillary.tests.http;

import org.jspecify.annotations.NullMarked;
