cmake_minimum_required(VERSION 3.21)
project(cfm_test_package LANGUAGES CXX)

find_package(cfm CONFIG REQUIRED)

add_executable(quick_start ../../../examples/quick_start.cpp)
target_link_libraries(quick_start PRIVATE cfm::cfm)
if(TARGET cfm::boost_random)
  target_link_libraries(quick_start PRIVATE cfm::boost_random)
endif()
