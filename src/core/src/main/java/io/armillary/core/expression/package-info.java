/** The parser of the query language, and the tree that it and the Butler's queries share. */
@NullMarked
package io.armillary.core.expression;

import org.jspecify.annotations.NullMarked;
