# What the localizer knows now. Act on the pose only in TRACKING, and only while these messages keep coming.

# The stamp is that of the newest scan that the state rests on, or the node's time when there is none.
# The frame is the map's.
std_msgs/Header header

# No place is known.
uint8 SEARCHING=0
# A place is held but not settled, or its scans have stopped.
uint8 CONFIRMING=1
# The pose may be acted on.
uint8 TRACKING=2
# The scans have left the map. The pose is carried along, and must be confirmed again.
uint8 OFF_MAP=3
uint8 state

# False in SEARCHING. The pose is then the identity, and means nothing.
bool has_pose
# The frame whose pose this is: the base, or without one the sensor.
string child_frame_id
# In CONFIRMING, the likeliest place. The covariance holds only if the place is the right one.
geometry_msgs/PoseWithCovariance pose
# How many places are held.
uint32 places

# How well the scan agrees with the pose, as shares of its rays: those that end on the map, that stop short of it, and
# that pass through its walls. NaN where that was not measured.
float64 on_map_fraction
float64 hidden_fraction
float64 through_wall_fraction

# A sentence for a person, with what to do next.
string reason
