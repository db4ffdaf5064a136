/** What other modules look up in JNDI or inject. */
@NullMarked
package io.armillary.ejb.entry;

import org.jspecify.annotations.NullMarked;
