namespace: lab
version: 1
skypix:
  common: hp3
  hp: {class: lsst.sphgeom.HealpixPixelization, max_level: 8}
elements:
  table:
    governor: true
    keys: [{name: name, type: string, length: 16}]
  plate:
    requires: [table]
    keys: [{name: digest, type: hash, nbytes: 4}, {name: order, type: int}]
    metadata:
      - {name: xmin, type: float}
      - {name: select, type: string, length: 100}
      - {name: Select, type: bool}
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
  tile:
    requires: [hp3]
    keys: [{name: id, type: int}]
topology:
  spatial:
    plates: [plate]
  temporal:
    of_plates: [plate]
    of_scans: [scan]
