# Made up. Visit 4 has no region for detector 2, and visit 3 has no time and no target.
version: 1.0.2
universe_version: 8
data:
- type: dimension
  element: instrument
  records:
  - {name: LiveCam, detector_max: 3}
- type: dimension
  element: skymap
  records:
  - {name: live, hash: !!binary AAEC/w==, tract_max: 2}
- type: dimension
  element: physical_filter
  records:
  - {instrument: LiveCam, name: live-g, band: g}
  - {instrument: LiveCam, name: live-r, band: r}
- type: dimension
  element: day_obs
  records:
  - {instrument: LiveCam, id: 20250601, datetime_begin: 2025-06-01 12:00:00, datetime_end: null}
- type: dimension
  element: detector
  records:
  - {instrument: LiveCam, id: 1, full_name: west, raft: A}
  - {instrument: LiveCam, id: 2, full_name: east, raft: B}
- type: dimension
  element: visit
  records:
  - &visit {instrument: LiveCam, id: 1, name: one, day_obs: 20250601, physical_filter: live-g, exposure_time: 30,
            seq_num: 2, target_name: Ωmega, region: POLYGON 10 0.1 12 0.1 12 0.9 10 0.9,
            datetime_begin: 2025-06-02 01:00:00.123456789, datetime_end: 2025-06-02 01:00:30}
  - {<<: *visit, id: 2, name: two, physical_filter: live-r, exposure_time: 15.5, seq_num: 1,
     region: POLYGON 12.5 0.1 14.5 0.1 14.5 0.9 12.5 0.9}
  - {instrument: LiveCam, id: 3, name: three, day_obs: 20250601, physical_filter: live-r, exposure_time: 60, seq_num: 4,
     region: POLYGON 40 0.1 42 0.1 42 0.9 40 0.9}
  - {<<: *visit, id: 4, name: four, exposure_time: 5, seq_num: 3, region: POLYGON 15.1 0.1 17 0.1 17 0.9 15.1 0.9}
- type: dimension
  element: visit_detector_region
  records:
  - {instrument: LiveCam, visit: 1, detector: 1, region: POLYGON 10 0.1 10.9 0.1 10.9 0.9 10 0.9}
  - {instrument: LiveCam, visit: 1, detector: 2, region: POLYGON 11.1 0.1 12 0.1 12 0.9 11.1 0.9}
  - {instrument: LiveCam, visit: 2, detector: 1, region: POLYGON 12.5 0.1 13.4 0.1 13.4 0.9 12.5 0.9}
  - {instrument: LiveCam, visit: 2, detector: 2, region: POLYGON 13.6 0.1 14.5 0.1 14.5 0.9 13.6 0.9}
  - {instrument: LiveCam, visit: 3, detector: 1, region: POLYGON 40 0.1 40.9 0.1 40.9 0.9 40 0.9}
  - {instrument: LiveCam, visit: 3, detector: 2, region: POLYGON 41.1 0.1 42 0.1 42 0.9 41.1 0.9}
  - {instrument: LiveCam, visit: 4, detector: 1, region: POLYGON 15.1 0.1 15.9 0.1 15.9 0.9 15.1 0.9}
- type: dimension
  element: tract
  records:
  - {skymap: live, id: 0, region: POLYGON 9 0 13 0 13 1 9 1}
  - {skymap: live, id: 1, region: POLYGON 13 0 17.5 0 17.5 1 13 1}
  - {skymap: live, id: 2, region: ELLIPSE 100 20 2 1 30}
  - {skymap: live, id: 3, region: UNION (CIRCLE 110 20 1 RANGE 112 113 19 21)}
  - {skymap: live, id: 4, region: INTERSECTION (CIRCLE 120 20 1 POLYGON 120 18 122 20 120 22)}
- type: dimension
  element: patch
  records:
  - {skymap: live, tract: 0, id: 0, cell_x: 0, cell_y: 0, region: POLYGON 9 0 11 0 11 1 9 1}
  - {skymap: live, tract: 0, id: 1, cell_x: 1, cell_y: 0, region: POLYGON 11 0 13 0 13 1 11 1}
  - {skymap: live, tract: 1, id: 0, cell_x: 0, cell_y: 0, region: POLYGON 13 0 15 0 15 1 13 1}
  - {skymap: live, tract: 1, id: 1, cell_x: 1, cell_y: 0, region: POLYGON 15 0 17.5 0 17.5 1 15 1}
