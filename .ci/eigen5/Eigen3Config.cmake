# A CMake package for the copy of Eigen 5 in EIGEN5_DIR, which comes without one.
add_library(Eigen3::Eigen INTERFACE IMPORTED)
target_include_directories(Eigen3::Eigen INTERFACE "${EIGEN5_DIR}")
