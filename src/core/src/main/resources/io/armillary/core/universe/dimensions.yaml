# The standard universe. Its elements and fields are those of the Butler's universe 8.
namespace: daf_butler
version: 8

skypix:
  common: htm7
  htm: {class: lsst.sphgeom.HtmPixelization, max_level: 24}
  healpix: {class: lsst.sphgeom.HealpixPixelization, max_level: 17}

elements:
  instrument:
    doc: A camera. It has filters and detectors of its own, and numbers its own observations.
    governor: true
    keys: [{name: name, type: string, length: 32}]
    metadata:
      - {name: visit_max, type: int, doc: Every visit id is below this.}
      - {name: visit_system, type: int, doc: The id of the visit system to use by default.}
      - {name: exposure_max, type: int, doc: Every exposure id is below this.}
      - {name: detector_max, type: int, doc: Every detector id is below this.}
      - {name: class_name, type: string, length: 64, doc: The Python class that models the camera.}

  band:
    doc: A range of wavelengths, such as r, under which the filters of several cameras go.
    keys: [{name: name, type: string, length: 32}]
    implied_union_target: physical_filter
    is_cached: true

  physical_filter:
    doc: One piece of glass in one camera.
    keys: [{name: name, type: string, length: 32}]
    requires: [instrument]
    implies: [band]
    is_cached: true

  subfilter:
    doc: A slice of a band, for modelling how the atmosphere refracts each colour.
    keys: [{name: id, type: int}]
    requires: [band]
    is_cached: true

  detector:
    doc: One sensor of a camera.
    keys:
      - {name: id, type: int}
      - {name: full_name, type: string, length: 32, doc: The sensor's name within the camera.}
    requires: [instrument]
    is_cached: true
    metadata:
      - {name: name_in_raft, type: string, length: 32, doc: The sensor's name within its raft.}
      - {name: raft, type: string, length: 32, doc: The block of sensors that it is mounted in.}
      - {name: purpose, type: string, length: 32, doc: "What it is for, such as SCIENCE or GUIDER."}

  group:
    doc: Exposures that were commanded together.
    keys: [{name: name, type: string, length: 64}]
    requires: [instrument]

  day_obs:
    doc: One night of observing, numbered YYYYMMDD.
    keys: [{name: id, type: int}]
    requires: [instrument]

  visit:
    doc: One look at one field through one filter, made of one or more exposures.
    keys:
      - {name: id, type: int}
      - {name: name, type: string, length: 64, doc: The visit's name within the camera.}
    requires: [instrument]
    implies: [physical_filter, day_obs]
    metadata:
      - {name: seq_num, type: int, doc: The sequence number of its first exposure.}
      - {name: exposure_time, type: float, doc: "Open-shutter time of all its exposures, in seconds."}
      - &target {name: target_name, type: string, length: 64, doc: The object or field aimed at.}
      - &reason {name: observation_reason, type: string, length: 68, doc: Why it was taken.}
      - &program {name: science_program, type: string, length: 64, doc: The survey or proposal that it serves.}
      - &azimuth {name: azimuth, type: float, doc: "The telescope's azimuth, in degrees."}
      - &zenith {name: zenith_angle, type: float, doc: "The telescope's angle from the zenith, in degrees."}

  exposure:
    doc: One readout of a camera, on the sky or for calibration.
    keys:
      - {name: id, type: int}
      - {name: obs_id, type: string, length: 64, doc: The observatory's name for the exposure.}
    requires: [instrument]
    implies: [physical_filter, group, day_obs]
    metadata:
      - {name: exposure_time, type: float, doc: "Open-shutter time, in seconds."}
      - {name: dark_time, type: float, doc: "Time over which charge built up, in seconds."}
      - {name: observation_type, type: string, length: 16, doc: "Its kind, such as science, flat or bias."}
      - *reason
      - {name: seq_num, type: int, doc: Its place in a count that the camera keeps.}
      - {name: seq_start, type: int, doc: The first sequence number of its visit.}
      - {name: seq_end, type: int, doc: The last sequence number of its visit.}
      - *target
      - *program
      - {name: tracking_ra, type: float, doc: "ICRS right ascension of the boresight, in degrees."}
      - {name: tracking_dec, type: float, doc: "ICRS declination of the boresight, in degrees."}
      - {name: sky_angle, type: float, doc: "Rotation of the focal plane on the sky, in degrees."}
      - *azimuth
      - *zenith
      - {name: has_simulated, type: bool, doc: Whether any part of it was simulated.}
      - {name: can_see_sky, type: bool, doc: Whether light from the sky could reach the detectors.}

  visit_detector_region:
    doc: The sky that one detector saw in one visit.
    requires: [visit, detector]
    populated_by: visit

  visit_system:
    doc: A rule for gathering exposures into visits.
    keys:
      - {name: id, type: int}
      - {name: name, type: string, length: 32, doc: The rule's name.}
    requires: [instrument]
    is_cached: true

  visit_definition:
    doc: Says that an exposure is part of a visit.
    requires: [exposure, visit]
    populated_by: visit
    always_join: true

  visit_system_membership:
    doc: Says that a visit follows the rule of a visit system.
    requires: [visit, visit_system]
    populated_by: visit
    always_join: true

  skymap:
    doc: A tiling of the sky, on which images are combined.
    governor: true
    keys:
      - {name: name, type: string, length: 64}
      - {name: hash, type: hash, nbytes: 40, doc: A digest of the tiling's settings.}
    metadata:
      - {name: tract_max, type: int, doc: Every tract id is below this.}
      - {name: patch_nx_max, type: int, doc: The most columns of patches in a tract.}
      - {name: patch_ny_max, type: int, doc: The most rows of patches in a tract.}

  tract:
    doc: A large tile of a sky map, with one projection.
    keys: [{name: id, type: int}]
    requires: [skymap]

  patch:
    doc: A small tile of a tract.
    keys: [{name: id, type: int}]
    requires: [skymap, tract]
    metadata:
      - {name: cell_x, type: int, doc: Its column in the tract.}
      - {name: cell_y, type: int, doc: Its row in the tract.}

  ssp_hypothesis_table:
    doc: A set of trial orbits for linking detections of solar system objects.
    keys: [{name: name, type: string, length: 64}]

  ssp_hypothesis_bundle:
    doc: The trial orbits that one job works through.
    keys: [{name: id, type: int}]
    requires: [ssp_hypothesis_table]

  ssp_balanced_index:
    doc: One share of the linked detections, after they are divided evenly among jobs.
    keys: [{name: id, type: int}]
    requires: [ssp_hypothesis_table]

topology:
  spatial:
    observation_regions: [visit_detector_region, visit]
    skymap_regions: [patch, tract]
  temporal:
    observation_timespans: [exposure, visit, day_obs]
