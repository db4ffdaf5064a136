/** The Table Access Protocol: ADQL queries, jobs, and the documents that describe the service. */
@NullMarked
package io.armillary.web.tap;

import org.jspecify.annotations.NullMarked;
