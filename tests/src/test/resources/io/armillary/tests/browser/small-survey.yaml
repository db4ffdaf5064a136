description: Butler Data Repository Export
version: 1.0.2
universe_version: 8
universe_namespace: daf_butler
data:
- {type: dimension, element: instrument, records: [{name: O'Cam}]}
- type: dimension
  element: physical_filter
  records:
  - {instrument: O'Cam, name: red, band: r}
  - {instrument: O'Cam, name: green, band: g}
- {type: dimension, element: day_obs, records: [{instrument: O'Cam, id: 20250601}]}
- {type: dimension, element: detector, records: [{instrument: O'Cam, id: 0}, {instrument: O'Cam, id: 1}]}
- type: dimension
  element: visit
  records:
  - instrument: O'Cam
    id: 9007199254740993
    physical_filter: red
    day_obs: 20250601
    target_name: <b>x</b>
    region: POLYGON 359 -1 3 -1 3 1 359 1
  - instrument: O'Cam
    id: 2
    physical_filter: green
    day_obs: 20250601
    target_name: pole
    region: POLYGON 0 88 90 88 180 88 270 88
  - {instrument: O'Cam, id: 3, physical_filter: red, day_obs: 20250601, region: ELLIPSE 100 2 1.6 0.5 45}
  - {instrument: O'Cam, id: 4, physical_filter: red, day_obs: 20250601, region: UNION (CIRCLE 98 0 1 CIRCLE 98 0.1 1 RANGE 101 103 -1 1)}
  - {instrument: O'Cam, id: 5, physical_filter: red, day_obs: 20250601, region: INTERSECTION (CIRCLE 100 -2.3 1.2 RANGE 90 100 -9 9)}
- {type: dimension, element: skymap, records: [{name: tiles}]}
- type: dimension
  element: tract
  records:
  - {skymap: tiles, id: 0, region: RANGE 358.5 1 -2 2}
  - {skymap: tiles, id: 1, region: CIRCLE 180 -60 3}
