/** Parquet files of any columns, read and written in bounded memory. */
@NullMarked
package io.armillary.core.parquet;

import org.jspecify.annotations.NullMarked;
