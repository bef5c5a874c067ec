format: "goicp_calibration"
version: 1
parent_frame: "front"
child_frame: "side"
equation: "p[front] = R * p[side] + t"
translation_m:
  x: 0.29999698743861025
  y: -0.19999911970451845
  z: 0.10000062911931432
quaternion:
  x: -3.5895065633535757e-7
  y: -1.241217801371245e-7
  z: 0.7071068743597525
  w: 0.7071066880132283
root_link:
  parent_frame: "front"
  child_frame: "side_link"
  equation: "p[front] = R * p[side_link] + t"
  translation_m:
    x: 0.31231750043190093
    y: -0.21865937049548967
    z: 0.10000064373332372
  quaternion:
    x: -3.1459462870621803e-7
    y: -2.1279569915106236e-7
    z: 0.5000001141134346
    w: 0.8660253379009231
  replaces: false
verdict: "unique"
overlap: 0.9202919908310785
rmse_m: 0.034043837776242855
uncertainty:
  position_m:
    x: 0.000006646259002479312
    y: 0.000008499071875806853
    z: 0.0000027985220245346326
  rotation_deg:
    x: 0.00023767924745825546
    y: 0.00013392682016554958
    z: 0.0002841287595681906
certificate:
  search: "upright"
  objective: "truncated"
  cutoff_m: 0.38
  trim: 0
  sample_size: 256
  upper_bound: 0.00115898289053514
  lower_bound: 0.00011589828916941219
  gap: 0.0010430846013657277
  tolerance: 0.0010430846014816261
  optimal: true
  pivot:
    - 0.13386235663710977
    - 0.4978072217145382
    - 0.10339494047184417
  radius_m: 1
  radius_deg: 10
  position_radius_m: 1.0916456910901187
  rival_lower_bound: 0.001448728613168925
  margin: 0.25
  bar: 0.001448728613168925
  domain:
    up:
      - 0
      - 0
      - 1
    max_tilt_deg: 2
    region:
      - -0.5
      - -0.5
      - 0.5
      - 0.5
      - -0.5
      - 0.5
  map_hash: "e4f1339d44dfdd4e83e51dd80c3a19fda7eead8e673daef27dd29c987dfefc76"
  scans_merged: 1
