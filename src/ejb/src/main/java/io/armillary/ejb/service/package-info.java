/** What the beans offer to other modules and to the web layer. */
@NullMarked
package io.armillary.ejb.service;

import org.jspecify.annotations.NullMarked;
