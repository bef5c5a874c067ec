# Every parameter of the localizer, as relocalize.launch.xml runs it. Copy this file and pass it as params_file.
/**:
  ros__parameters:
    # The map's file or folder. Empty takes the map from the topic map or map_points.
    map: ""
    # every_scan searches each scan, recover resets the robot's own localizer when it is lost, track replaces that
    # localizer, and on_request waits for the services.
    mode: every_scan
    # Which results of a search go to ~/pose: unique, fits (any pose that fits, proved or not) or any.
    accept: unique
    global_frame_id: map
    # When TF joins this frame to the sensor, its z axis is the vertical. Else that of the base is.
    odom_frame_id: odom
    # The frame whose pose is published. Empty means the sensor's own.
    base_frame_id: base_link
    # Send map to odom. Leave it off beside AMCL or an EKF that sends it. track mode always sends it.
    tf_broadcast: false
    # How many seconds ahead that transform is dated.
    transform_tolerance: 1
    # How many calls of ~/locate may be open at once.
    locate_queue_size: 8
    # The topics of further sensors, whose scans are merged into each scan on points or scan.
    other_sensors: ""
    # Be a lifecycle node, which loads its map when it is configured and works while it is active.
    managed: false

    ## A prior, on ~/prior or from GNSS
    # How fast the box about it widens with its age, in metres a second: the robot's top speed.
    prior_growth_mps: 2
    # Autoware's map_projector_info.yaml. With it, a NavSatFix on the topic fix is a prior.
    map_projector_info: ""

    ## A cloud against a flat map: the heights above the base that the map shows
    min_height_m: 0.15
    max_height_m: 0.65

    ## Following, in the modes recover and track
    # The share of a scan's rays that must agree with our pose, and that must lie on the map at another localizer's.
    min_tracking_fraction: 0.8
    # How many seconds our pose may fail to fit before a search, and another localizer's before it is reset.
    lost_after_s: 2
    # The seconds before initialpose is repeated. They double, up to 30, until the believed pose agrees.
    seed_period_s: 1
    # How many seconds the robot must have stood before initialpose is sent.
    seed_standing_s: 0
    # Clear Nav2's costmaps once a seed is taken, or in track mode once the pose has jumped.
    clear_costmaps: false
    # Where the last tracked pose is kept for the next start. auto is a file named for the node, under goicp_localizer
    # in the ROS home folder. none keeps nothing.
    pose_file: auto

    ## Where to search
    # full is every position and rotation, upright is every position and yaw with a small tilt, planar is x, y and
    # yaw. auto is planar when map and scan are flat, upright when up is known, else full.
    search: auto
    # The vertical in the scan's frame. Without it, an explicit upright or planar search assumes 0,0,1.
    up: none
    # How far up may lean from the map's z axis in an upright search. It is widened in a map that leans more.
    max_tilt_deg: 2
    # A box in the map that holds the sensor. Without it the certificate covers every position.
    region: none
    # Limits on yaw, counter-clockwise from the first to the second. 170,-170 is the 20 degrees about 180.
    yaw_deg: none

    ## The cost
    # How squared distances to the map are averaged: truncated caps each at the cutoff, trimmed leaves out the
    # largest, l2 takes them as they are. rays is truncated, plus a charge for the map's surfaces where the sensor saw
    # through. auto is rays for a scan that is a view from its origin, else truncated.
    objective: auto
    # The distance beyond which a point counts as having no partner in the map.
    cutoff_m: auto
    # The share of the sample that the trimmed objective leaves out. min_inlier_fraction still counts the whole
    # sample, so keep that under 1 - trim.
    trim: 0
    # How many of the scan's points are searched with. auto is up to 256, spread evenly over its surfaces.
    sample_size: auto

    ## The proof
    # A pose that moves the sample's centroid farther than this is another place.
    radius_m: auto
    # A pose that is turned farther than this is another place.
    radius_deg: 10
    # For unique, every other place must cost more than the reported pose by this share of its cost.
    margin: 0.25
    # It must also cost more by this share of the cutoff squared: about this share of the scan would have to change
    # before another place won.
    lead: auto
    # The gap between the bounds at which a pose is optimal: in m^2, or as a share of the upper bound.
    tolerance: auto
    # End with a fit of all points, and keep it when the verdict and the tolerance still hold for it.
    refine: true

    ## The scan
    # The share of the sample that must lie on the map for a pose to fit. auto excuses returns that are hidden or
    # beyond the map, and refuses rays through walls.
    min_inlier_fraction: auto
    # Returns nearer to the sensor than this are ignored, such as those from the robot itself.
    min_range_m: 0
    # Returns farther from the sensor than this are ignored.
    max_range_m: auto
    # Metres in one unit of the scan: 0.001 for millimetres. Settings and results stay in metres.
    scan_scale: 1

    ## The map
    # Metres in one unit of the map: 0.3048 for feet. It takes effect when the map is loaded.
    map_scale: 1
    # The vertical in the map's frame. Without it, it is found from the map's floors and walls. Where it leans by more
    # than max_tilt_deg, an upright search widens that limit to cover it.
    map_up: none
    # Only the first point in each cube of this side is kept. auto thins a raw map of every return, and drops a few
    # strays off a flat map's plane. 0 keeps every point. It takes effect when the map is loaded.
    map_voxel_m: auto
    # For a 2D laser in a 3D cloud: only the points whose z is between the first two numbers are kept, and laid flat
    # at the third or else midway. It takes effect when the map is loaded.
    map_slice_m: none

    ## Resources
    # The time for one scan. When it runs out, the best pose so far is reported with true bounds.
    timeout_s: 10
    # How many threads share a search. auto is one for each core.
    threads: auto
    # The memory for the map and its tables. Less makes the tables coarser, never the proof weaker.
    max_memory_mb: 2048
    # Seeds the choice of the sample. One thread and one seed give one result.
    seed: 1
    # fast is the tuned search. paper is Algorithms 1 and 2 of Go-ICP as published.
    solver: fast
    # How the paper solver measures distances to the map: with a distance transform, or with the k-d tree.
    paper_distances: transform
