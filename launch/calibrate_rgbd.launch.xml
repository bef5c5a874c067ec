<launch>
  <!-- Finds the transform between two sensors, saves it and ends. For example: parent:=/front/points child:=/side/points -->
  <!-- For three sensors or more: rig_topics:=/front/points,/left/points,/right/points -->
  <group scoped="true">
    <arg name="parent" default="parent" description="The cloud or depth image of the sensor with the wider or denser view"/>
    <arg name="child" default="child" description="The cloud or depth image of the other sensor"/>
    <arg name="parent_camera_info" default="parent_camera_info" description="Its CameraInfo, if that is not beside the image"/>
    <arg name="child_camera_info" default="child_camera_info" description="Its CameraInfo, if that is not beside the image"/>
    <arg name="namespace" default="" description="The node's namespace"/>

    <!-- Each of these is the parameter of the same name. One that is left unset keeps the node's default. -->
    <arg name="child_file" default="unset"/>
    <arg name="parent_frame_id" default="unset"/>
    <arg name="child_frame_id" default="unset"/>
    <arg name="rig_topics" default="unset"/>
    <arg name="rig" default="unset"/>
    <arg name="rig_camera_infos" default="unset"/>
    <arg name="rig_size_m" default="unset"/>
    <arg name="frames" default="unset"/>
    <arg name="captures" default="unset"/>
    <arg name="capture_timeout_s" default="unset"/>
    <arg name="motion_s" default="unset"/>
    <arg name="accept" default="unset"/>
    <arg name="free_space" default="unset"/>
    <arg name="output" default="unset"/>
    <arg name="merged" default="unset"/>
    <arg name="overwrite" default="unset"/>
    <arg name="tf_broadcast" default="unset"/>
    <arg name="load" default="unset"/>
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
    <node pkg="goicp_localizer" exec="calibrator" name="goicp_calibrator" namespace="$(var goicp_within/$(var namespace) $(var namespace))" output="screen">
      <remap from="parent" to="$(var parent)"/>
      <remap from="child" to="$(var child)"/>
      <remap from="parent_camera_info" to="$(var parent_camera_info)"/>
      <remap from="child_camera_info" to="$(var child_camera_info)"/>
      <!-- As text, so that YAML leaves the values alone. The node reads and checks them. -->
      <param name="child_file" value="$(var child_file)" type="str"/>
      <param name="parent_frame_id" value="$(var parent_frame_id)" type="str"/>
      <param name="child_frame_id" value="$(var child_frame_id)" type="str"/>
      <param name="rig_topics" value="$(var rig_topics)" type="str"/>
      <param name="rig" value="$(var rig)" type="str"/>
      <param name="rig_camera_infos" value="$(var rig_camera_infos)" type="str"/>
      <param name="rig_size_m" value="$(var rig_size_m)" type="str"/>
      <param name="frames" value="$(var frames)" type="str"/>
      <param name="captures" value="$(var captures)" type="str"/>
      <param name="capture_timeout_s" value="$(var capture_timeout_s)" type="str"/>
      <param name="motion_s" value="$(var motion_s)" type="str"/>
      <param name="accept" value="$(var accept)" type="str"/>
      <param name="free_space" value="$(var free_space)" type="str"/>
      <param name="output" value="$(var output)" type="str"/>
      <param name="merged" value="$(var merged)" type="str"/>
      <param name="overwrite" value="$(var overwrite)" type="str"/>
      <param name="tf_broadcast" value="$(var tf_broadcast)" type="str"/>
      <param name="load" value="$(var load)" type="str"/>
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
