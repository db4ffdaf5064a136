/** Where exceptions cross between the beans and their callers. */
@NullMarked
package io.armillary.ejb.boundary;

import org.jspecify.annotations.NullMarked;
