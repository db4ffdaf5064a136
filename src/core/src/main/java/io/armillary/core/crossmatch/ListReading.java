package io.armillary.core.crossmatch;

import io.armillary.core.table.InputColumn;
import java.util.List;
import java.util.Map;

/**
 * How a list of targets was read.
 *
 * @param chosen the column of each role that has one
 * @param kept the columns to carry into the answer, each with its type
 * @param galactic whether its coordinates were Galactic
 * @param skipped how many rows had no position
 */
public record ListReading(
    String format,
    List<InputColumn> columns,
    Map<ColumnRole, String> chosen,
    List<InputColumn> kept,
    boolean galactic,
    long count,
    long skipped) {}
