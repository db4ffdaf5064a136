/** What a deployer can set. */
@NullMarked
package io.armillary.ejb.config;

import org.jspecify.annotations.NullMarked;
