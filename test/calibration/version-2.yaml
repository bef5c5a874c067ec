format: "goicp_calibration"
version: 2
note: "Use the transforms under sensors, which are fitted together. The verdict and the certificate of each pair speak of that pair's own transform, which is joint_fit_shift away from them."
verdict: "unique"
loops:
  - frames:
      - "front"
      - "left"
      - "right"
    error:
      metres: 0.003
      degrees: 0
    limit:
      metres: 0.04
      degrees: 1.04
pairs:
  - parent_frame: "front"
    child_frame: "left"
    equation: "p[front] = R * p[left] + t"
    translation_m:
      x: 0
      y: 0.251
      z: 0
    quaternion:
      x: 0
      y: 0
      z: 0
      w: 1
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
    joint_fit_shift:
      metres: 0.001
      degrees: 0
  - parent_frame: "front"
    child_frame: "right"
    equation: "p[front] = R * p[right] + t"
    translation_m:
      x: 0
      y: -0.251
      z: 0
    quaternion:
      x: 0
      y: 0
      z: 0
      w: 1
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
    joint_fit_shift:
      metres: 0.001
      degrees: 0
  - parent_frame: "left"
    child_frame: "right"
    equation: "p[left] = R * p[right] + t"
    translation_m:
      x: 0
      y: -0.499
      z: 0
    quaternion:
      x: 0
      y: 0
      z: 0
      w: 1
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
    joint_fit_shift:
      metres: 0.001
      degrees: 0
sensors:
  - parent_frame: "front"
    child_frame: "left"
    equation: "p[front] = R * p[left] + t"
    translation_m:
      x: 0
      y: 0.25
      z: 0
    quaternion:
      x: 0
      y: 0
      z: 0
      w: 1
    uncertainty:
      position_m:
        x: 0.001
        y: 0.002
        z: 0.003
      rotation_deg:
        x: 0.04
        y: 0.05
        z: 0.06
  - parent_frame: "front"
    child_frame: "right"
    equation: "p[front] = R * p[right] + t"
    translation_m:
      x: 0
      y: -0.25
      z: 0
    quaternion:
      x: 0
      y: 0
      z: 0
      w: 1
    root_link:
      parent_frame: "front"
      child_frame: "right_link"
      equation: "p[front] = R * p[right_link] + t"
      translation_m:
        x: 0
        y: -0.25
        z: -0.0625
      quaternion:
        x: 0
        y: 0
        z: 0
        w: 1
      replaces: false
    uncertainty:
      position_m:
        x: 0.001
        y: 0.002
        z: 0.003
      rotation_deg:
        x: 0.04
        y: 0.05
        z: 0.06
sensor_count: 3
