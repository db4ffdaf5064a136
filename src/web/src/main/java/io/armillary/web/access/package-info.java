/** Who may do what: tokens, roles, and the rules for browsers. */
@NullMarked
package io.armillary.web.access;

import org.jspecify.annotations.NullMarked;
