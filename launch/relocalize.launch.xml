<launch>
  <!-- Finds every scan in the map. For example: map:=/maps/site.pcd points:=/camera/depth/points -->
  <group scoped="true">
    <arg name="points" default="points" description="The sensor: a PointCloud2, a depth Image or a Livox CustomMsg"/>
    <arg name="scan" default="scan" description="The LaserScan topic to listen to"/>
    <arg name="camera_info" default="camera_info" description="The CameraInfo of a depth image, if it is not beside the image"/>
    <arg name="imu" default="imu" description="The Imu topic that gives the vertical"/>
    <arg name="map_topic" default="map" description="The OccupancyGrid topic, used when map names no file"/>
    <arg name="map_points" default="map_points" description="The topic of a PointCloud2 map, used when map names no file"/>
    <arg name="initialpose" default="initialpose" description="Where the robot's localizer takes a new pose; in track mode, where this node does"/>
    <arg name="prior" default="~/prior" description="A PoseWithCovarianceStamped topic that narrows the search"/>
    <arg name="fix" default="fix" description="A NavSatFix topic that does so, with map_projector_info"/>
    <arg name="twist" default="twist" description="The speed that seed_standing_s goes by: a TwistWithCovarianceStamped"/>
    <arg name="tf" default="/tf" description="The topic of TF; tf for the one in the namespace"/>
    <arg name="tf_static" default="/tf_static" description="The topic of static TF; tf_static for the one in the namespace"/>
    <arg name="namespace" default="" description="The node's namespace"/>
    <arg name="params_file" default="$(find-pkg-share goicp_localizer)/config/localizer.yaml" description="A parameter file"/>

    <!-- Each of these is the parameter of the same name. One that is left unset keeps its value from params_file. -->
    <arg name="map" default="unset"/>
    <arg name="mode" default="unset"/>
    <arg name="accept" default="unset"/>
    <arg name="global_frame_id" default="unset"/>
    <arg name="odom_frame_id" default="unset"/>
    <arg name="base_frame_id" default="unset"/>
    <arg name="tf_broadcast" default="unset"/>
    <arg name="transform_tolerance" default="unset"/>
    <arg name="min_height_m" default="unset"/>
    <arg name="max_height_m" default="unset"/>
    <arg name="min_tracking_fraction" default="unset"/>
    <arg name="lost_after_s" default="unset"/>
    <arg name="seed_period_s" default="unset"/>
    <arg name="seed_standing_s" default="unset"/>
    <arg name="clear_costmaps" default="unset"/>
    <arg name="other_sensors" default="unset"/>
    <arg name="prior_growth_mps" default="unset"/>
    <arg name="map_projector_info" default="unset"/>
    <arg name="managed" default="unset"/>
    <arg name="pose_file" default="unset"/>
    <arg name="locate_queue_size" default="unset"/>
    <arg name="use_sim_time" default="unset"/>
    <arg name="search" default="unset"/>
    <arg name="up" default="unset"/>
    <arg name="max_tilt_deg" default="unset"/>
    <arg name="region" default="unset"/>
    <arg name="yaw_deg" default="unset"/>
    <arg name="objective" default="unset"/>
    <arg name="cutoff_m" default="unset"/>
    <arg name="trim" default="unset"/>
    <arg name="sample_size" default="unset"/>
    <arg name="radius_m" default="unset"/>
    <arg name="radius_deg" default="unset"/>
    <arg name="margin" default="unset"/>
    <arg name="lead" default="unset"/>
    <arg name="tolerance" default="unset"/>
    <arg name="refine" default="unset"/>
    <arg name="min_inlier_fraction" default="unset"/>
    <arg name="min_range_m" default="unset"/>
    <arg name="max_range_m" default="unset"/>
    <arg name="scan_scale" default="unset"/>
    <arg name="map_scale" default="unset"/>
    <arg name="map_up" default="unset"/>
    <arg name="map_voxel_m" default="unset"/>
    <arg name="map_slice_m" default="unset"/>
    <arg name="timeout_s" default="unset"/>
    <arg name="threads" default="unset"/>
    <arg name="max_memory_mb" default="unset"/>
    <arg name="seed" default="unset"/>
    <arg name="solver" default="unset"/>
    <arg name="paper_distances" default="unset"/>

    <!-- A namespace that has been pushed already is not added again. The name is looked up, since eval would run it as code. -->
    <let name="goicp_within$(var ros_namespace '')" value=""/>
    <node pkg="goicp_localizer" exec="localizer" name="goicp_localizer" namespace="$(var goicp_within/$(var namespace) $(var namespace))" output="screen">
      <remap from="points" to="$(var points)"/>
      <remap from="scan" to="$(var scan)"/>
      <remap from="camera_info" to="$(var camera_info)"/>
      <remap from="imu" to="$(var imu)"/>
      <remap from="map" to="$(var map_topic)"/>
      <remap from="map_points" to="$(var map_points)"/>
      <remap from="initialpose" to="$(var initialpose)"/>
      <remap from="~/prior" to="$(var prior)"/>
      <remap from="fix" to="$(var fix)"/>
      <remap from="twist" to="$(var twist)"/>
      <remap from="/tf" to="$(var tf)"/>
      <remap from="/tf_static" to="$(var tf_static)"/>
      <param name="base_frame_id" value="base_link"/>
      <param from="$(var params_file)"/>
      <!-- As text, so that YAML leaves the values alone. The node reads and checks them. -->
      <param name="map" value="$(var map)" type="str"/>
      <param name="mode" value="$(var mode)" type="str"/>
      <param name="accept" value="$(var accept)" type="str"/>
      <param name="global_frame_id" value="$(var global_frame_id)" type="str"/>
      <param name="odom_frame_id" value="$(var odom_frame_id)" type="str"/>
      <param name="base_frame_id" value="$(var base_frame_id)" type="str"/>
      <param name="tf_broadcast" value="$(var tf_broadcast)" type="str"/>
      <param name="transform_tolerance" value="$(var transform_tolerance)" type="str"/>
      <param name="min_height_m" value="$(var min_height_m)" type="str"/>
      <param name="max_height_m" value="$(var max_height_m)" type="str"/>
      <param name="min_tracking_fraction" value="$(var min_tracking_fraction)" type="str"/>
      <param name="lost_after_s" value="$(var lost_after_s)" type="str"/>
      <param name="seed_period_s" value="$(var seed_period_s)" type="str"/>
      <param name="seed_standing_s" value="$(var seed_standing_s)" type="str"/>
      <param name="clear_costmaps" value="$(var clear_costmaps)" type="str"/>
      <param name="other_sensors" value="$(var other_sensors)" type="str"/>
      <param name="prior_growth_mps" value="$(var prior_growth_mps)" type="str"/>
      <param name="map_projector_info" value="$(var map_projector_info)" type="str"/>
      <param name="managed" value="$(var managed)" type="str"/>
      <param name="pose_file" value="$(var pose_file)" type="str"/>
      <param name="locate_queue_size" value="$(var locate_queue_size)" type="str"/>
      <param name="use_sim_time" value="$(var use_sim_time)" type="str"/>
      <param name="search" value="$(var search)" type="str"/>
      <param name="up" value="$(var up)" type="str"/>
      <param name="max_tilt_deg" value="$(var max_tilt_deg)" type="str"/>
      <param name="region" value="$(var region)" type="str"/>
      <param name="yaw_deg" value="$(var yaw_deg)" type="str"/>
      <param name="objective" value="$(var objective)" type="str"/>
      <param name="cutoff_m" value="$(var cutoff_m)" type="str"/>
      <param name="trim" value="$(var trim)" type="str"/>
      <param name="sample_size" value="$(var sample_size)" type="str"/>
      <param name="radius_m" value="$(var radius_m)" type="str"/>
      <param name="radius_deg" value="$(var radius_deg)" type="str"/>
      <param name="margin" value="$(var margin)" type="str"/>
      <param name="lead" value="$(var lead)" type="str"/>
      <param name="tolerance" value="$(var tolerance)" type="str"/>
      <param name="refine" value="$(var refine)" type="str"/>
      <param name="min_inlier_fraction" value="$(var min_inlier_fraction)" type="str"/>
      <param name="min_range_m" value="$(var min_range_m)" type="str"/>
      <param name="max_range_m" value="$(var max_range_m)" type="str"/>
      <param name="scan_scale" value="$(var scan_scale)" type="str"/>
      <param name="map_scale" value="$(var map_scale)" type="str"/>
      <param name="map_up" value="$(var map_up)" type="str"/>
      <param name="map_voxel_m" value="$(var map_voxel_m)" type="str"/>
      <param name="map_slice_m" value="$(var map_slice_m)" type="str"/>
      <param name="timeout_s" value="$(var timeout_s)" type="str"/>
      <param name="threads" value="$(var threads)" type="str"/>
      <param name="max_memory_mb" value="$(var max_memory_mb)" type="str"/>
      <param name="seed" value="$(var seed)" type="str"/>
      <param name="solver" value="$(var solver)" type="str"/>
      <param name="paper_distances" value="$(var paper_distances)" type="str"/>
    </node>
  </group>
</launch>
