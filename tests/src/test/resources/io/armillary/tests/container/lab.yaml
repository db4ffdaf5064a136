namespace: lab
version: 1
elements:
  table:
    governor: true
    keys: [{name: name, type: string, length: 16}]
  user:
    keys: [{name: id, type: int}]
    metadata: [{name: secret, type: bool}]
    storage:
      cls: lab.Hiding
      nested:
        cls: lsst.daf.butler.registry.dimensions.caching.CachingDimensionRecordStorage
        nested: {cls: lsst.daf.butler.registry.dimensions.table.TableDimensionRecordStorage}
  scan:
    requires: [table]
    implies: [user]
    keys: [{name: id, type: int}]
