/** The page, in a real browser. */
@NullMarked
package io.armillary.tests.browser;

import org.jspecify.annotations.NullMarked;
