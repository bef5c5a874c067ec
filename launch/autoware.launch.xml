<launch>
  <!--
    Finds the vehicle for Autoware, and initializes it while it stands. It takes all arguments of relocalize.launch.xml.
    Those with a default here win over params_file.
  -->
  <group scoped="true">
    <arg name="mode" default="recover"/>
    <arg name="points" default="/sensing/lidar/concatenated/pointcloud"/>
    <arg name="map_points" default="/map/pointcloud_map"/>
    <arg name="initialpose" default="/initialpose"/>
    <arg name="imu" default="/sensing/imu/imu_data"/>
    <!-- Enough for a slope of 17% when the IMU is silent, and for a start from rest when it gives only its acceleration. -->
    <arg name="max_tilt_deg" default="10"/>
    <arg name="prior" default="/sensing/gnss/pose_with_covariance"/>
    <arg name="prior_growth_mps" default="30"/>
    <!-- Autoware drops its pose on a request that comes within 3 s of any motion on this topic. -->
    <arg name="twist" default="/sensing/vehicle_velocity_converter/twist_with_covariance"/>
    <arg name="seed_standing_s" default="3.5"/>
    <!-- Each request is queued, and takes it seconds. -->
    <arg name="seed_period_s" default="10"/>
    <include file="$(find-pkg-share goicp_localizer)/launch/relocalize.launch.xml"/>
  </group>
</launch>
