/** What a deployer can set. */
@NullMarked
package io.armillary.store.config;

import org.jspecify.annotations.NullMarked;
