cmake_minimum_required(VERSION 3.18...3.25)

# ESP-IDF reads this file as a component's, where project() is not allowed.
if(ESP_PLATFORM AND COMPONENT_DIR STREQUAL CMAKE_CURRENT_LIST_DIR)
  idf_component_register(INCLUDE_DIRS include)
  return()
endif()

# The version is defined in Arduino's manifest, which can read no other. .ci/checks/version holds the rest to it.
file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/library.properties dcm_version REGEX "^version=")
string(REPLACE "version=" "" dcm_version "${dcm_version}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS library.properties)

project(dcm VERSION ${dcm_version} LANGUAGES CXX
        DESCRIPTION "Attitude from a gyro, an accelerometer, a magnetometer and GPS")

include(GNUInstallDirs)

add_library(dcm INTERFACE)
add_library(dcm::dcm ALIAS dcm)
target_compile_features(dcm INTERFACE cxx_std_11)
target_include_directories(dcm INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# A project that includes this one gets dcm::dcm, dcm::c if it asks, and nothing else.
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  include(cmake/Development.cmake)
endif()

option(DCM_BUILD_C "Build dcm::c, the library for C" OFF)
if(DCM_BUILD_C)
  add_subdirectory(c)
endif()

include(cmake/Install.cmake)
