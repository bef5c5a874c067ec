# Where a scan lies in the map, and what is proved about it. Costs and bounds are mean squared distances in m^2.
# CostInputs has the other inputs of the cost, the bar and the fit rule.

uint8 UNDECIDED=0  # No other verdict is proved. The pose is the best so far, and the bounds hold.
uint8 UNIQUE=1     # The pose fits, and every other place costs at least the bar.
uint8 AMBIGUOUS=2  # The pose fits, and another place costs less than the bar.
uint8 NO_MATCH=3   # The pose does not fit, and no cheaper place does.

std_msgs/Header header   # The scan's stamp and the map's frame.
string child_frame_id    # The robot's base, or the scan's frame when the node has no base_frame_id.
geometry_msgs/Pose pose  # Of child_frame_id in the map.
uint8 verdict
string reason            # A sentence for a person.

string scan_frame_id          # The frame of pivot, up and sample.
geometry_msgs/Pose scan_pose  # Of scan_frame_id in the map.

# The cost.
string objective  # rays, truncated, trimmed or l2.
float64 cutoff_m
float64 trim
uint32 sample_size
float64[] sample     # x, y and z of each point searched with, from which, with CostInputs, the cost can be recomputed.
string map_hash      # SHA-256 of the map's points as loaded, in hexadecimal.
uint32 scans_merged  # Above 1, the claims are about the merged cloud.

# The domain: the poses of the sensor that the claims cover. An empty array means no such limit.
string search         # full, upright or planar.
float64[] up          # The vertical: x, y, z.
float64 max_tilt_deg  # 180 in a full search, 0 in a planar one.
float64[] region      # min x, min y, max x, max y, and optionally min z, max z.
float64[] yaw_deg     # From, to.
float64 fixed_z_m     # The sensor's height in a planar search, else 0.

# The gap.
float64 upper_bound  # The exact cost of the pose.
float64 lower_bound  # No pose in the domain costs less.
float64 gap
float64 tolerance
bool optimal         # The gap is within the tolerance.

# The place.
geometry_msgs/Point pivot  # The sample's centroid.
float64 radius_m           # A pose that moves the pivot farther than this is another place.
float64 radius_deg         # So is one that is turned farther than this.
float64 position_radius_m  # What the two radii allow at the origin of child_frame_id.
float64 rival_lower_bound  # No other place costs less.
float64 margin
float64 bar                # What rival_lower_bound must reach for UNIQUE. It includes the lead.
Alternative[] alternatives
Slide[] slides

# The fit. None of this is part of the proof.
float64 inlier_fraction
float64 inlier_distance_m
float64 rmse_m          # Over the inliers.
bool refined            # The pose is that of the last fit with all points.
float64[36] covariance  # Of pose, laid out as in geometry_msgs/PoseWithCovariance.

# From when the scan's points were in memory.
float64 seconds_to_pose
float64 seconds_to_verdict
float64 seconds_total
Bounds[] history
