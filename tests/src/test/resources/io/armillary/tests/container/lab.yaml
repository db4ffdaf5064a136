namespace: lab
version: 1
elements:
  table:
    keys: [{name: name, type: string, length: 16}]
    metadata: [{name: closed, type: bool}]
    storage: {cls: lab.Hiding, flag: closed, nested: {cls: governor}}
  user:
    keys: [{name: id, type: int}]
    metadata: [{name: secret, type: bool}]
    is_cached: true
    storage: {cls: lab.Hiding, flag: secret}
  scan:
    requires: [table]
    implies: [user]
    keys: [{name: id, type: int}]
    storage: {cls: lab.Listed, overlaps: {field: scan_field}}
  field:
    keys: [{name: id, type: int}]
  scan_field:
    requires: [scan, field]
topology:
  spatial:
    scans: [scan]
    fields: [field]
