/** An observatory's module that writes to the registry and listens to it. */
@NullMarked
package io.armillary.example;

import org.jspecify.annotations.NullMarked;
