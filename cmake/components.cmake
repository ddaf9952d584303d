# The optional components of a source tree. CFM_WITH_NAME is ON to require a component, OFF to
# leave it out, or AUTO to use it if it is found. Inside another project nothing is looked for
# unless it is asked for.
if(PROJECT_IS_TOP_LEVEL)
  set(cfm_default AUTO)
else()
  set(cfm_default OFF)
endif()

foreach(component IN LISTS CFM_KNOWN_COMPONENTS)
  string(TOUPPER "CFM_WITH_${component}" wanted)
  set(${wanted} ${cfm_default} CACHE STRING "Provide cfm::${component}: ON, OFF or AUTO")
  if(NOT ${wanted})
    continue()
  endif()
  cfm_find_component(${component} GLOBAL)
  if(TARGET cfm::${component})
    message(STATUS "cfm: optional component ${component}: found")
  elseif(${wanted} STREQUAL "AUTO")
    message(STATUS "cfm: optional component ${component}: not found")
  else()
    message(FATAL_ERROR "${wanted} is on, but the package for cfm::${component} was not found. "
                        "Install it, or add its prefix to CMAKE_PREFIX_PATH.")
  endif()
endforeach()
