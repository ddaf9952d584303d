# find_package(cfm [COMPONENTS boost_random highs clp glpk json mpi]) defines cfm::cfm, and
# cfm::NAME for each component whose package is found.
if(CMAKE_VERSION VERSION_LESS 3.21)
  set(cfm_FOUND FALSE)
  set(cfm_NOT_FOUND_MESSAGE "cfm needs CMake 3.21 or later.")
  return()
endif()

cmake_policy(VERSION 3.21...4.0)
include("${CMAKE_CURRENT_LIST_DIR}/cfm-dependencies.cmake")

cfm_find_requirements(cfm_NOT_FOUND_MESSAGE)
if(cfm_NOT_FOUND_MESSAGE)
  set(cfm_FOUND FALSE)
  return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/cfm-targets.cmake")

foreach(_cfm_component IN LISTS cfm_FIND_COMPONENTS)
  cfm_find_component(${_cfm_component})
  if(TARGET cfm::${_cfm_component})
    set(cfm_${_cfm_component}_FOUND TRUE)
    continue()
  endif()
  set(cfm_${_cfm_component}_FOUND FALSE)
  if(cfm_FIND_REQUIRED_${_cfm_component})
    set(cfm_FOUND FALSE)
    if(_cfm_component IN_LIST CFM_KNOWN_COMPONENTS)
      string(APPEND cfm_NOT_FOUND_MESSAGE "The package for cfm::${_cfm_component} was not found. "
                    "Install it, or add its prefix to CMAKE_PREFIX_PATH.\n")
    else()
      string(APPEND cfm_NOT_FOUND_MESSAGE "cfm has no component '${_cfm_component}'. "
                    "It has ${CFM_KNOWN_COMPONENTS}.\n")
    endif()
  endif()
endforeach()
unset(_cfm_component)
