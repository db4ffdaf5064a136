/** Keeps a registry up to date with a Butler's database. */
@NullMarked
package io.armillary.cli.mirror;

import org.jspecify.annotations.NullMarked;
