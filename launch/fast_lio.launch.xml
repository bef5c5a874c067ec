<launch>
  <!--
    Places FAST-LIO's odometry in a map, by sending map to camera_init. For example: map:=/maps/site.pcd
    It takes all arguments of relocalize.launch.xml. Those with a default here win over params_file.
  -->
  <group scoped="true">
    <arg name="mode" default="track"/>
    <!-- Deskewed, and in a frame that TF has. The driver's own topic needs a transform from body to livox_frame. -->
    <arg name="points" default="/cloud_registered_body"/>
    <arg name="odom_frame_id" default="camera_init"/>
    <arg name="base_frame_id" default="body"/>
    <!-- Its odometry leans as the sensor did at the start, and so does a map that it made. -->
    <arg name="max_tilt_deg" default="10"/>
    <include file="$(find-pkg-share goicp_localizer)/launch/relocalize.launch.xml"/>
  </group>
</launch>
