/** Makes a registry in another deployment look like beans and events of this one. */
@NullMarked
package io.armillary.cdi.bridge;

import org.jspecify.annotations.NullMarked;
