package io.armillary.store.copy;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a verified copy holds.
 *
 * @param records how many each element has, parents first
 * @param partitioned the elements whose tables are partitioned
 * @param base the schema whose records came along, if the source is a layer
 * @param otherSchemas those of the source's database that hold a registry which was not copied
 */
public record CopyReport(
    Map<String, Long> records,
    long groups,
    long definitions,
    List<String> partitioned,
    String skyIndex,
    int postgresVersion,
    Optional<String> base,
    List<String> otherSchemas) {}
