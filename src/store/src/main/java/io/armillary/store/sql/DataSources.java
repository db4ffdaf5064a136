package io.armillary.store.sql;

import java.util.Optional;
import javax.sql.DataSource;

/**
 * Where the store gets its connections. The pools lend them for a call; the other two sources give
 * the few that are held for as long as the store is open.
 *
 * @param primary a pool whose connections take part in the caller's transaction
 * @param reads a pool for the queries outside any transaction, which reaches the replica if there
 *     is one
 */
public record DataSources(
    DataSource primary,
    DataSource reads,
    DataSource unpooledPrimary,
    Optional<DataSource> unpooledReplica) {}
