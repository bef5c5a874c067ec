<launch>
  <!--
    To include in the launch file that brings up Nav2, before it or after. Nav2's map and params_file are left to Nav2,
    and its namespace and use_sim_time are shared. It takes the other arguments of relocalize.launch.xml.
  -->
  <group scoped="true">
    <arg name="mode" default="recover" description="recover beside AMCL, or track in its place"/>
    <arg name="goicp_map" default="unset" description="A map file for this node alone. By default it follows the map server"/>
    <arg name="goicp_params_file" default="$(find-pkg-share goicp_localizer)/config/localizer.yaml" description="This node's parameter file"/>
    <!-- Nav2 keeps TF in the robot's namespace. -->
    <arg name="tf" default="tf"/>
    <arg name="tf_static" default="tf_static"/>
    <let name="map" value="$(var goicp_map)"/>
    <let name="params_file" value="$(var goicp_params_file)"/>
    <include file="$(find-pkg-share goicp_localizer)/launch/relocalize.launch.xml"/>
  </group>
</launch>
