/** The tables that the TAP service publishes, and their descriptions. */
@NullMarked
package io.armillary.core.tap;

import org.jspecify.annotations.NullMarked;
