# What a Certificate leaves out of its cost, bar and fit rule. With both and the map, anyone can compute all three.
# It belongs to the Certificate that has the same header, scan_frame_id and seconds_total.

std_msgs/Header header  # The scan's stamp and the map's frame.
string scan_frame_id    # The frame of every position here. The certificate's scan_pose, not its pose, places them.
float64 seconds_total   # Tells apart two searches with one scan, or with two scans that have one stamp.

# The map.
string cells_hash       # SHA-256 of a byte for each of a grid's cells: 0 unknown, 1 free, 2 face, 3 filled. Else empty.
float64 stray_radius_m  # A point of the map with fewer than two others this near enters no void. With 0, all do.

# x, y and z of where the ray of each point of the sample began. Scans that were merged have an origin each.
float64[] ray_origins

# The voids: spheres that the scan shows to be empty. Only the objective rays has any. Each adds
# weight * min(depth, max(0, radius - d))^2 to the cost, where d is from its centre to the nearest point of the map
# that is no stray, or to the centre of a nearer filled cell.
float64[] void_centres  # x, y and z of each.
float64[] void_radii_m
float64[] void_depths_m
float64[] void_weights

# The place.
float64 lead                  # The least that bar lies above upper_bound, as a share of cutoff_m^2.
float64 unlisted_lower_bound  # No pose outside the radii of the pose and of every alternative costs less. m^2

# The fit rule: inlier_fraction and front_fraction reach their least values, and upper_bound is within
# max_cost_share * cutoff_m^2.
float64 front_fraction  # inlier_fraction, less the returns that reach a grid's wall from its unknown or filled side.
float64 intrusion       # What the voids add to upper_bound, as a share of cutoff_m^2.
float64 min_inlier_fraction
float64 min_front_fraction
float64 max_cost_share  # Infinite when there is no limit.
bool fits
