/** Configurations of JSON-B for the values of a registry. */
@NullMarked
package io.armillary.api.json;

import org.jspecify.annotations.NullMarked;
