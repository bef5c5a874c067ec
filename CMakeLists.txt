cmake_minimum_required(VERSION 3.20)
project(goicp_localizer)

find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(sensor_msgs REQUIRED)
find_package(std_msgs REQUIRED)

include(scripts/node/find-node.cmake)

file(GLOB INTERFACES CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" msg/*.msg srv/*.srv)
rosidl_generate_interfaces(${PROJECT_NAME} ${INTERFACES} DEPENDENCIES geometry_msgs sensor_msgs std_msgs)

# Each executable starts src/ros/<its name>/main.ts.
foreach(EXECUTABLE localizer calibrator)
  configure_file(scripts/executable.sh.in "executables/${EXECUTABLE}" @ONLY
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
  install(PROGRAMS "${CMAKE_CURRENT_BINARY_DIR}/executables/${EXECUTABLE}" DESTINATION lib/${PROJECT_NAME})
endforeach()
install(DIRECTORY config launch DESTINATION share/${PROJECT_NAME})

ament_export_dependencies(rosidl_default_runtime)
ament_package()

# Last, because the JavaScript messages are generated from the installed interfaces.
install(CODE "set(NODE_PATH_PREFIX [[${NODE_PATH_PREFIX}]])
set(ENV{PATH} \"\${NODE_PATH_PREFIX}\$ENV{PATH}\")
execute_process(
  COMMAND [[${NODE}]] [[${CMAKE_CURRENT_SOURCE_DIR}/scripts/run.js]] install \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}\"
  COMMAND_ERROR_IS_FATAL ANY)")
