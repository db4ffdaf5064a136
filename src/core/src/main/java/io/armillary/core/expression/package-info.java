/**
 * The query language as written: its parser, and the tree that the Butler client's queries become
 * too.
 */
@NullMarked
package io.armillary.core.expression;

import org.jspecify.annotations.NullMarked;
