# Another place where the scan costs less than the bar.

geometry_msgs/Pose pose  # Of the certificate's child_frame_id in the map.
float64 cost             # m^2
