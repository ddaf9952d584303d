"""The system's Boost headers as a Conan package, so that CI needs no remote."""

from conan import ConanFile


class SystemBoost(ConanFile):
    name = "boost"
    version = "system"
    package_type = "header-library"

    def package_info(self) -> None:
        self.cpp_info.set_property("cmake_file_name", "Boost")
        headers = self.cpp_info.components["headers"]
        headers.set_property("cmake_target_name", "Boost::headers")
        headers.includedirs = []  # They are on the compiler's own path.
