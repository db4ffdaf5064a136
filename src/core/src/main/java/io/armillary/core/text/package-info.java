/**
 * Turns bytes into trees of maps, lists and scalars, in bounded memory. Bad input is an {@link
 * java.lang.IllegalArgumentException} that gives the line.
 */
@NullMarked
package io.armillary.core.text;

import org.jspecify.annotations.NullMarked;
