/** The record storages: session beans, and the handle on them that each element has. */
@NullMarked
package io.armillary.ejb.storage;

import org.jspecify.annotations.NullMarked;
