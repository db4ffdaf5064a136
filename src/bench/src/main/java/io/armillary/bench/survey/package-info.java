/** Simulates sky surveys, for the demo and the benchmark. The same seed gives the same records. */
@NullMarked
package io.armillary.bench.survey;

import org.jspecify.annotations.NullMarked;
