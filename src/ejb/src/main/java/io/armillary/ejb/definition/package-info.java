/** The kinds of definition, and the objects that they attach to governor values. */
@NullMarked
package io.armillary.ejb.definition;

import org.jspecify.annotations.NullMarked;
