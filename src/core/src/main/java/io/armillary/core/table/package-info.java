/** Tables that users send, in every format that astronomers save, behind one interface. */
@NullMarked
package io.armillary.core.table;

import org.jspecify.annotations.NullMarked;
