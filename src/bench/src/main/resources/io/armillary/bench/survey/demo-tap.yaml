# What the demo's records lack for ivoa.obscore and ivoa.obsplan. See docs/tap.md.
both:
  facility_name: Simulated Observatory
  obs_collection: "demo/{instrument}"
  target_name: "{visit.target_name}"
  t_exptime: "{visit.exposure_time}"
  o_ucd: phot.count

wavelengths_nm:
  band:
    u: [320, 400]
    g: [400, 550]
    r: [550, 690]
    i: [690, 820]
    z: [820, 920]
    y: [920, 1060]

obscore:
  rows: visit_detector_region
  dataproduct_type: image
  calib_level: 2
  # The demo has no images, and this address leads to none.
  access_url: "https://archive.example/images/{instrument}/{visit}/{detector}.fits"
  access_format: application/fits

obsplan:
  rows: visit
