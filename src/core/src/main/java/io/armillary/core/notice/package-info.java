/** What a person is told about how their input was read. */
@NullMarked
package io.armillary.core.notice;

import org.jspecify.annotations.NullMarked;
