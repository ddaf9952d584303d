# CTest labels: library, data_sets and cli (built by the target cfm_tests), optional
# (cfm_optional_tests) and example (cfm_examples).
find_package(Catch2 QUIET CONFIG)
cfm_check_needs(found "the tests" Catch2::Catch2)
if(NOT found)
  return()
endif()

# Compiling takes far longer than running, so tests are optimised lightly and keep their assertions.
add_library(cfm_test_support INTERFACE)
target_include_directories(cfm_test_support INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(cfm_test_support INTERFACE Catch2::Catch2)
if(NOT MSVC)
  target_compile_options(cfm_test_support INTERFACE $<$<CONFIG:Release>:-O1 -UNDEBUG>)
endif()

add_library(cfm_test_main OBJECT support/main.cpp)
target_compile_features(cfm_test_main PRIVATE cxx_std_20)
target_link_libraries(cfm_test_main PUBLIC cfm_test_support)
if(NOT MSVC)
  set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

# cfm_add_tests(NAME LABEL SOURCE...) builds the sources as one unit, bin/test_NAME.
function(cfm_add_tests name label)
  cfm_add_program(test_${name} ${ARGN})
  cfm_build_as_one_unit(test_${name})
  target_link_libraries(test_${name} PRIVATE cfm_test_main)
  add_test(NAME ${name} COMMAND test_${name})
  set_tests_properties(${name} PROPERTIES LABELS ${label})
endfunction()

add_custom_target(cfm_tests)
foreach(folder matching io solvers scenarios lp bonds curves core time random risk data_sets)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    continue()
  elseif(folder STREQUAL "data_sets")
    cfm_add_tests(${folder} data_sets ${sources})
  else()
    cfm_add_tests(${folder} library ${sources})
  endif()
  add_dependencies(cfm_tests test_${folder})
endforeach()

find_package(Python3 QUIET COMPONENTS Interpreter)
cfm_check_needs(found "the tests of the cfm program" cfm_cli Python3::Interpreter)
if(found)
  add_test(NAME cli COMMAND Python3::Interpreter -B -m unittest discover
                            -s "${CMAKE_CURRENT_SOURCE_DIR}/cli" -p "*test*.py")
  set_tests_properties(cli PROPERTIES LABELS cli ENVIRONMENT CFM_PROGRAM=$<TARGET_FILE:cfm_cli>)
  add_dependencies(cfm_tests cfm_cli)
endif()

add_subdirectory(optional)
