package io.armillary.store.sql;

import javax.sql.DataSource;

/**
 * Where the store gets its connections.
 *
 * @param primary a pool whose connections take part in the caller's transaction
 * @param reads a pool for the queries outside any transaction, which may reach a replica
 * @param unpooledPrimary gives the few connections that are held for as long as the store is open
 */
public record DataSources(DataSource primary, DataSource reads, DataSource unpooledPrimary) {}
