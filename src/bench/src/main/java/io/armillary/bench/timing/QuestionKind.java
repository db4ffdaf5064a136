package io.armillary.bench.timing;

import java.util.List;

/**
 * Questions that are timed together.
 *
 * @param target how many times faster than the faster baseline they should be, or 0 for no target
 * @param cold those asked with empty caches, of which the first half only warm up the compiler
 * @param warmUps those asked, untimed, before the timed ones
 */
record QuestionKind(
    String work,
    double target,
    List<Question> cold,
    List<Question> warmUps,
    List<Question> timed) {}
