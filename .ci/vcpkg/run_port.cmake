# Runs the overlay port without vcpkg, against the system's packages:
#
#   cmake -DPORT_DIR=... -DFEATURES=a;b -DBUILD_DIR=... -DCURRENT_PACKAGES_DIR=... -P run_port.cmake
#
# The functions below stand in for vcpkg's, as far as the port uses them.
cmake_minimum_required(VERSION 3.21)

file(READ "${PORT_DIR}/vcpkg.json" manifest)
string(JSON PORT GET "${manifest}" name)

function(vcpkg_check_features)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" OUT_FEATURE_OPTIONS FEATURES)
  string(JSON declared LENGTH "${manifest}" features)
  set(options "")
  while(arg_FEATURES)
    list(POP_FRONT arg_FEATURES feature option)
    string(JSON description GET "${manifest}" features ${feature} description)  # It must exist.
    if(feature IN_LIST FEATURES)
      list(APPEND options -D${option}=ON)
    else()
      list(APPEND options -D${option}=OFF)
    endif()
  endwhile()
  list(LENGTH options mapped)
  if(NOT mapped EQUAL declared)
    message(FATAL_ERROR "vcpkg.json has ${declared} features, and the port maps ${mapped}")
  endif()
  set(${arg_OUT_FEATURE_OPTIONS} "${options}" PARENT_SCOPE)
endfunction()

function(vcpkg_cmake_configure)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" SOURCE_PATH OPTIONS)
  execute_process(COMMAND "${CMAKE_COMMAND}" -S "${arg_SOURCE_PATH}" -B "${BUILD_DIR}"
                          -DCMAKE_BUILD_TYPE=Release
                          "-DCMAKE_INSTALL_PREFIX=${CURRENT_PACKAGES_DIR}" ${arg_OPTIONS}
                  COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(vcpkg_cmake_install)
  execute_process(COMMAND "${CMAKE_COMMAND}" --build "${BUILD_DIR}" --target install
                  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
endfunction()

function(require_installed path)
  if(NOT EXISTS "${CURRENT_PACKAGES_DIR}/${path}")
    message(FATAL_ERROR "vcpkg expects ${path}")
  endif()
endfunction()

function(vcpkg_cmake_config_fixup)
  require_installed(share/${PORT}/${PORT}-config.cmake)
endfunction()

function(vcpkg_fixup_pkgconfig)
  require_installed(share/pkgconfig/${PORT}.pc)
endfunction()

function(vcpkg_install_copyright)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" FILE_LIST "")
  file(INSTALL "${arg_FILE_LIST}" DESTINATION "${CURRENT_PACKAGES_DIR}/share/${PORT}"
       RENAME copyright)
endfunction()

include("${PORT_DIR}/portfile.cmake")
