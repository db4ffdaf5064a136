/** The routes under /api/v1. */
@NullMarked
package io.armillary.web.rest;

import org.jspecify.annotations.NullMarked;
