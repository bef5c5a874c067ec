format: "goicp_calibration"
version: 1
parent_frame: "front_optical"
child_frame: "side_optical"
equation: "p[front_optical] = R * p[side_optical] + t"
translation_m:
  x: 0.25
  y: -0.5
  z: 0.125
quaternion:
  x: 0
  y: 1
  z: 0
  w: 0
root_link:
  parent_frame: "front_optical"
  child_frame: "side_link"
  equation: "p[front_optical] = R * p[side_link] + t"
  translation_m:
    x: 0.25
    y: -0.5
    z: 0.0625
  quaternion:
    x: 0.5
    y: -0.5
    z: 0.5
    w: 0.5
  replaces: false
verdict: "unique"
overlap: 0.61
rmse_m: 0.012
uncertainty:
  position_m:
    x: 0.001
    y: 0.002
    z: 0.003
  rotation_deg:
    x: 0.04
    y: 0.05
    z: 0.06
certificate:
  search: "full"
  upper_bound: 0.004
  rival_lower_bound: 0.0042
