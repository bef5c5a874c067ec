<?xml version="1.0" encoding="UTF-8"?>
<!--
  Lets best-effort clouds of several megabytes arrive between processes on one machine: the default shared-memory
  segment of Fast DDS is smaller than one such cloud. Name this file in FASTDDS_DEFAULT_PROFILES_FILE (before Kilted,
  FASTRTPS_DEFAULT_PROFILES_FILE) for both the driver and the localizer.
-->
<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">
  <transport_descriptors>
    <transport_descriptor>
      <transport_id>large_shared_memory</transport_id>
      <type>SHM</type>
      <segment_size>67108864</segment_size>
    </transport_descriptor>
    <transport_descriptor>
      <transport_id>udp</transport_id>
      <type>UDPv4</type>
    </transport_descriptor>
  </transport_descriptors>
  <participant profile_name="large_clouds" is_default_profile="true">
    <rtps>
      <userTransports>
        <transport_id>large_shared_memory</transport_id>
        <transport_id>udp</transport_id>
      </userTransports>
      <useBuiltinTransports>false</useBuiltinTransports>
    </rtps>
  </participant>
</profiles>
