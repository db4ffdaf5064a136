/** Streamed answers, which neither wait in memory nor let a slow reader hold up others. */
@NullMarked
package io.armillary.web.answer;

import org.jspecify.annotations.NullMarked;
