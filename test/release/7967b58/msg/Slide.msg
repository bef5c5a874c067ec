# A motion that takes the pose outside the radii while its cost stays under the bar.

uint8 TRANSLATION=0
uint8 ROTATION=1

uint8 kind
geometry_msgs/Vector3 direction  # A unit vector in the map: the direction of travel, or the axis of the turn.
