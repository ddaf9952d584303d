# Finds what cfm and its optional components need. The source tree and the installed package both
# use this file, so a dependency is always the one in the build that uses cfm.

set(CFM_KNOWN_COMPONENTS boost_random highs clp glpk json mpi)

# Finds Threads and Eigen. Sets `problem` to a message if that fails, and empties it otherwise.
function(cfm_find_requirements problem)
  set(${problem} "" PARENT_SCOPE)
  find_package(Threads QUIET)
  if(NOT TARGET Threads::Threads)
    set(${problem} "cfm needs a thread library, and none was found." PARENT_SCOPE)
  endif()
  if(TARGET Eigen3::Eigen)
    return()
  endif()
  # Asking for 3.4 would reject Eigen 5, and asking for a range would reject Eigen 3.4.0.
  find_package(Eigen3 QUIET NO_MODULE)
  if(NOT Eigen3_FOUND)
    set(${problem} "cfm needs Eigen 3.4 or later. Install it (libeigen3-dev on Debian), or add \
its prefix to CMAKE_PREFIX_PATH." PARENT_SCOPE)
  elseif(Eigen3_VERSION VERSION_LESS 3.4)
    set(${problem} "cfm needs Eigen 3.4 or later; ${Eigen3_DIR} has ${Eigen3_VERSION}."
        PARENT_SCOPE)
  endif()
endfunction()

# Each _cfm_find_NAME sets `libraries` if it succeeds, and `includes` if those are not targets.

macro(_cfm_find_package package target)
  if(NOT TARGET ${target})
    find_package(${package} QUIET ${ARGN})
  endif()
  if(TARGET ${target})
    set(libraries ${target})
  endif()
endmacro()

macro(_cfm_find_boost_random)
  _cfm_find_package(Boost Boost::headers CONFIG)
endmacro()

macro(_cfm_find_json)
  _cfm_find_package(nlohmann_json nlohmann_json::nlohmann_json CONFIG)
endmacro()

macro(_cfm_find_mpi)
  _cfm_find_package(MPI MPI::MPI_CXX COMPONENTS CXX)
endmacro()

# Some builds of HiGHS ship a CMake package that stops the configuration. A shared library needs no
# package; a static one does, for the libraries that it depends on.
macro(_cfm_find_highs)
  find_path(CFM_HIGHS_INCLUDE_DIR interfaces/highs_c_api.h PATH_SUFFIXES highs)
  find_library(CFM_HIGHS_LIBRARY highs)
  mark_as_advanced(CFM_HIGHS_INCLUDE_DIR CFM_HIGHS_LIBRARY)
  if(TARGET highs::highs OR CFM_HIGHS_LIBRARY MATCHES "\\.(a|lib)$")
    _cfm_find_package(highs highs::highs CONFIG)
  endif()
  if(NOT libraries AND CFM_HIGHS_INCLUDE_DIR AND CFM_HIGHS_LIBRARY)
    set(includes "${CFM_HIGHS_INCLUDE_DIR}")
    set(libraries "${CFM_HIGHS_LIBRARY}")
  endif()
endmacro()

# A static CLP likewise needs pkg-config to name the libraries that it depends on.
macro(_cfm_find_clp)
  find_path(CFM_CLP_INCLUDE_DIR ClpSimplex.hpp PATH_SUFFIXES coin-or coin clp/coin)
  find_path(CFM_COINUTILS_INCLUDE_DIR CoinError.hpp PATH_SUFFIXES coin-or coin coinutils/coin)
  find_library(CFM_CLP_LIBRARY Clp)
  find_library(CFM_COINUTILS_LIBRARY CoinUtils)
  mark_as_advanced(CFM_CLP_INCLUDE_DIR CFM_COINUTILS_INCLUDE_DIR CFM_CLP_LIBRARY
                   CFM_COINUTILS_LIBRARY)
  if(CFM_CLP_INCLUDE_DIR AND CFM_COINUTILS_INCLUDE_DIR AND CFM_CLP_LIBRARY
     AND CFM_COINUTILS_LIBRARY)
    set(includes "${CFM_CLP_INCLUDE_DIR}" "${CFM_COINUTILS_INCLUDE_DIR}")
    set(libraries "${CFM_CLP_LIBRARY}" "${CFM_COINUTILS_LIBRARY}")
    if(CFM_CLP_LIBRARY MATCHES "\\.(a|lib)$")
      find_package(PkgConfig QUIET)
      if(PKG_CONFIG_FOUND)
        pkg_check_modules(CFM_CLP QUIET clp)
        list(APPEND libraries ${CFM_CLP_LINK_LIBRARIES})
      endif()
    endif()
  endif()
endmacro()

macro(_cfm_find_glpk)
  find_path(CFM_GLPK_INCLUDE_DIR glpk.h)
  find_library(CFM_GLPK_LIBRARY glpk)
  mark_as_advanced(CFM_GLPK_INCLUDE_DIR CFM_GLPK_LIBRARY)
  if(CFM_GLPK_INCLUDE_DIR AND CFM_GLPK_LIBRARY)
    set(includes "${CFM_GLPK_INCLUDE_DIR}")
    set(libraries "${CFM_GLPK_LIBRARY}")
  endif()
endmacro()

# Defines cfm::NAME, which is cfm::cfm and the component's package, if that package is found.
# Pass GLOBAL to make the target visible outside the current directory.
function(cfm_find_component name)
  if(TARGET cfm::${name} OR NOT name IN_LIST CFM_KNOWN_COMPONENTS)
    return()
  endif()
  set(includes "")
  set(libraries "")
  cmake_language(CALL _cfm_find_${name})
  if(libraries)
    add_library(cfm::${name} INTERFACE IMPORTED ${ARGN})
    target_include_directories(cfm::${name} INTERFACE ${includes})
    target_link_libraries(cfm::${name} INTERFACE cfm::cfm ${libraries})
  endif()
endfunction()
