/** The errors of a registry. All are unchecked, and cross the EJB boundary unwrapped. */
@NullMarked
package io.armillary.api.error;

import org.jspecify.annotations.NullMarked;
